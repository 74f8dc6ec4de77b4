package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/// The state of precision, recall and F1: for each class, the weight of the rows that are of it,
/// that were predicted to be, and both.
final class ClassCounts implements Serializable {
  private static final long serialVersionUID = 1;

  record Counts(Tally actual, Tally predicted, Tally both) implements Serializable {
    Counts() {
      this(new Tally(), new Tally(), new Tally());
    }

    void add(Counts other) {
      actual.add(other.actual);
      predicted.add(other.predicted);
      both.add(other.both);
    }

    boolean isEmpty() {
      return actual.value() == 0 && predicted.value() == 0;
    }

    private List<Tally> tallies() {
      return List.of(actual, predicted, both);
    }
  }

  /// It grows, since a stream may bring new classes.
  private final ArrayList<Counts> classes = new ArrayList<>();

  private final Tally total = new Tally();

  /// Whether a row has several labels, rather than one class.
  private boolean ofLabels;

  List<Counts> classes() {
    return classes;
  }

  boolean isEmpty() {
    return total.value() == 0;
  }

  boolean isOfLabels() {
    return ofLabels;
  }

  /// `sign` is 1 or -1.
  void add(double[] predictions, double[] targets, double weight, int sign) {
    ClassProbabilities.requireNoNaN(predictions);
    if (targets.length > 1) {
      addLabels(predictions, targets, weight, sign);
    } else {
      int actual = ClassProbabilities.of(targets, predictions);
      int predicted = ClassProbabilities.likeliest(predictions);
      growTo(ClassProbabilities.count(predictions));
      count(actual, true, actual == predicted, weight, sign);
      if (actual != predicted) {
        count(predicted, false, true, weight, sign);
      }
    }
    total.add(weight, sign);
  }

  void add(ClassCounts other) {
    growTo(other.classes.size());
    for (int i = 0; i < other.classes.size(); i++) {
      classes.get(i).add(other.classes.get(i));
    }
    total.add(other.total);
    ofLabels |= other.ofLabels;
  }

  void write(StateWriter out) {
    out.writeBoolean(ofLabels);
    total.write(out);
    out.writeList(classes, counts -> counts.tallies().forEach(tally -> tally.write(out)));
  }

  void read(StateReader in) {
    ofLabels = in.readBoolean();
    total.read(in);
    classes.addAll(
        in.readList(
            () -> {
              Counts counts = new Counts();
              counts.tallies().forEach(tally -> tally.read(in));
              return counts;
            }));
  }

  private void addLabels(double[] predictions, double[] targets, double weight, int sign) {
    RowLosses.requirePairs(predictions, targets);
    ofLabels = true;
    growTo(targets.length);
    for (int label = 0; label < targets.length; label++) {
      count(label, targets[label] > 0.5, predictions[label] > 0.5, weight, sign);
    }
  }

  private void count(int index, boolean actual, boolean predicted, double weight, int sign) {
    Counts counts = classes.get(index);
    counts.actual.add(actual ? weight : 0, sign);
    counts.predicted.add(predicted ? weight : 0, sign);
    counts.both.add(actual && predicted ? weight : 0, sign);
  }

  private void growTo(int classCount) {
    while (classes.size() < classCount) {
      classes.add(new Counts());
    }
  }
}
