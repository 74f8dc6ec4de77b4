package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/// The state of [Metrics#auc]: the weight of each class at each score. Only that metric reads or
/// changes it.
public final class AucState implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_SCORES = 100_000;

  private record Weights(Tally negative, Tally positive) implements Serializable {}

  /// Keys are the scores' bits, made to sort as the scores do, less their last `dropped` bits.
  private HashMap<Long, Weights> byScore = new HashMap<>();

  private int dropped;

  AucState() {}

  record Auc() implements Metric<AucState> {
    @Override
    public String name() {
      return "auc";
    }

    @Override
    public boolean higherIsBetter() {
      return true;
    }

    @Override
    public AucState create() {
      return new AucState();
    }

    @Override
    public void accumulate(AucState state, double[] predictions, double[] targets, double weight) {
      state.add(predictions, targets, weight, 1);
    }

    @Override
    public void retract(AucState state, double[] predictions, double[] targets, double weight) {
      state.add(predictions, targets, weight, -1);
    }

    @Override
    public void merge(AucState state, AucState other) {
      state.coarsenTo(other.dropped);
      state.addAll(other.byScore, state.dropped - other.dropped);
      state.keepSmall();
    }

    @Override
    public double finish(AucState state) {
      double negatives = 0;
      double positives = 0;
      double rightPairs = 0;
      for (Weights at : new TreeMap<>(state.byScore).values()) {
        rightPairs += at.positive().value() * (negatives + at.negative().value() / 2);
        negatives += at.negative().value();
        positives += at.positive().value();
      }
      return rightPairs / (negatives * positives);
    }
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

  private void add(double[] predictions, double[] targets, double weight, int sign) {
    double score = predictions[predictions.length - 1];
    if (predictions.length > 2 || Double.isNaN(score)) {
      throw new DataException(
          "AUC needs a score for two classes, and a row has "
              + (predictions.length > 2 ? predictions.length + " classes" : "NaN"));
    }
    boolean positive = ClassProbabilities.of(targets, predictions) == 1;
    long bits = Double.doubleToRawLongBits(score + 0.0);
    long key = (bits ^ ((bits >> 63) & Long.MAX_VALUE)) >> dropped;
    Weights at = weightsAt(key);
    (positive ? at.positive() : at.negative()).add(weight, sign);
    if (at.positive().value() == 0 && at.negative().value() == 0) {
      byScore.remove(key);
    }
    keepSmall();
  }

  private void keepSmall() {
    for (int more = 0; byScore.size() > MAX_SCORES; more++) {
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
