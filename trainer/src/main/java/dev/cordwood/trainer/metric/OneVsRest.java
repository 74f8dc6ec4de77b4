package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Locale;

/// An average of the areas under each class's curve against all others, or under each label's.
record OneVsRest(AreaUnderCurve area, Average average) implements Metric<OneVsRest.State> {
  /// The scores of each class, or for the micro average those of all as one.
  static final class State implements Serializable {
    private static final long serialVersionUID = 1;

    /// The distinct scores that the classes keep between them.
    private static final int MAX_SCORES = 10 * AucState.MAX_SCORES;

    /// It grows, since a stream may bring new classes.
    private final ArrayList<AucState> classes = new ArrayList<>();

    void write(StateWriter out) {
      out.writeList(classes, scores -> scores.write(out));
    }

    void read(StateReader in) {
      classes.addAll(
          in.readList(
              () -> {
                AucState scores = new AucState();
                scores.read(in);
                return scores;
              }));
    }

    private void growTo(int classCount) {
      while (classes.size() < classCount) {
        classes.add(new AucState());
      }
    }

    private void keepSmall() {
      classes.forEach(scores -> scores.keepWithin(Math.max(2, MAX_SCORES / classes.size())));
    }
  }

  @Override
  public String name() {
    return area.name() + "-" + average.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  @Override
  public State create() {
    return new State();
  }

  @Override
  public void accumulate(State state, double[] predictions, double[] targets, double weight) {
    add(state, predictions, targets, weight, 1);
  }

  @Override
  public void retract(State state, double[] predictions, double[] targets, double weight) {
    add(state, predictions, targets, weight, -1);
  }

  @Override
  public void merge(State state, State other) {
    state.growTo(other.classes.size());
    for (int i = 0; i < other.classes.size(); i++) {
      state.classes.get(i).add(other.classes.get(i));
    }
    state.keepSmall();
  }

  /// A class whose area has no value, as it was never met, is left out.
  @Override
  public double finish(State state) {
    double sum = 0;
    double shares = 0;
    for (AucState scores : state.classes) {
      double value = area.finish(scores);
      if (!Double.isNaN(value)) {
        double share = average == Average.WEIGHTED ? scores.positiveWeight() : 1;
        sum += share * value;
        shares += share;
      }
    }
    return sum / shares;
  }

  private void add(State state, double[] predictions, double[] targets, double weight, int sign) {
    ClassProbabilities.requireNoNaN(predictions);
    boolean ofLabels = targets.length > 1;
    if (ofLabels) {
      RowLosses.requirePairs(predictions, targets);
    }
    int actual = ofLabels ? -1 : ClassProbabilities.of(targets, predictions);
    int classCount = ClassProbabilities.count(predictions);
    state.growTo(average == Average.MICRO ? 1 : classCount);
    for (int each = 0; each < classCount; each++) {
      state
          .classes
          .get(average == Average.MICRO ? 0 : each)
          .add(
              ClassProbabilities.probability(predictions, each),
              ofLabels ? targets[each] > 0.5 : each == actual,
              weight,
              sign);
    }
    state.keepSmall();
  }
}
