package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The state of [Metrics#auc()] and [Metrics#averagePrecision()]: the weight of each class at each
/// score. [ScoreCurves] gives its curves.
public final class AucState implements Serializable {
  private static final long serialVersionUID = 1;
  static final int MAX_SCORES = 100_000;

  /// The weight of each class at one score.
  record Level(double score, double negative, double positive) {}

  private record Weights(Tally negative, Tally positive) implements Serializable {}

  /// What version 0.1.0 serialised [Metrics#auc()] as.
  record Auc() implements Serializable {
    private Object readResolve() {
      return AreaUnderCurve.ROC;
    }
  }

  /// Keys are the scores' bits, made to sort as the scores do, less their last `dropped` bits.
  private HashMap<Long, Weights> byScore = new HashMap<>();

  private int dropped;

  AucState() {}

  void add(AucState other) {
    coarsenTo(other.dropped);
    addAll(other.byScore, dropped - other.dropped);
    keepWithin(MAX_SCORES);
  }

  /// From the lowest score up. Scores that count as ties have the lowest that they could be.
  List<Level> levels() {
    return byScore.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(
            entry ->
                new Level(
                    Double.longBitsToDouble(sortable(entry.getKey() << dropped)),
                    entry.getValue().negative().value(),
                    entry.getValue().positive().value()))
        .toList();
  }

  void write(StateWriter out) {
    out.writeInt(dropped);
    out.writeList(
        new TreeMap<>(byScore).entrySet(),
        entry -> {
          out.writeLong(entry.getKey());
          entry.getValue().negative().write(out);
          entry.getValue().positive().write(out);
        });
  }

  void read(StateReader in) {
    dropped = in.readInt();
    for (int left = in.readInt(); left > 0; left--) {
      Weights at = weightsAt(in.readLong());
      at.negative().read(in);
      at.positive().read(in);
    }
  }

  /// `sign` is 1 or -1.
  void add(double[] predictions, double[] targets, double weight, int sign) {
    double score = predictions[predictions.length - 1];
    if (predictions.length > 2 || Double.isNaN(score)) {
      throw new DataException(
          "the metric needs a score for two classes, and a row has "
              + (predictions.length > 2
                  ? predictions.length + " classes; for their average, add -macro to its name"
                  : "NaN"));
    }
    add(score, ClassProbabilities.of(targets, predictions) == 1, weight, sign);
  }

  void add(double score, boolean positive, double weight, int sign) {
    long key = sortable(Double.doubleToRawLongBits(score + 0.0)) >> dropped;
    Weights at = weightsAt(key);
    (positive ? at.positive() : at.negative()).add(weight, sign);
    if (at.positive().value() == 0 && at.negative().value() == 0) {
      byScore.remove(key);
    }
    keepWithin(MAX_SCORES);
  }

  double positiveWeight() {
    return levels().stream().mapToDouble(Level::positive).sum();
  }

  /// It is its own inverse.
  private static long sortable(long bits) {
    return bits ^ ((bits >> 63) & Long.MAX_VALUE);
  }

  /// Joins the nearest scores until no more than `limit`, which is at least 2, are left.
  void keepWithin(int limit) {
    for (int more = 0; byScore.size() > limit; more++) {
      // The low bits of a float32 are all zero, and dropping them one by one would join nothing.
      long keys =
          byScore.keySet().stream()
              .mapToLong(key -> key < 0 ? ~key : key)
              .reduce(0, (a, b) -> a | b);
      coarsenTo(dropped + 1 + (more == 0 ? Long.numberOfTrailingZeros(keys) : 0));
    }
  }

  private void coarsenTo(int bits) {
    if (bits > dropped) {
      Map<Long, Weights> finer = byScore;
      byScore = new HashMap<>();
      addAll(finer, bits - dropped);
      dropped = bits;
    }
  }

  private void addAll(Map<Long, Weights> more, int shift) {
    more.forEach(
        (key, weights) -> {
          Weights at = weightsAt(key >> shift);
          at.negative().add(weights.negative());
          at.positive().add(weights.positive());
        });
  }

  private Weights weightsAt(long key) {
    return byScore.computeIfAbsent(key, absent -> new Weights(new Tally(), new Tally()));
  }
}
