package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// A leaf that predicts a value: the mean of its targets, or what its linear model says while that
/// has the smaller errors.
final class ValueLeaf extends Leaf {
  /// A gain of less than this share of the squared errors is rounding.
  private static final double LEAST_GAIN = 1e-10;

  private static final TargetBins[] NO_STATS = {};

  private final @Nullable LeafModel model;

  // Of its targets, with those that its parent saw go this way.
  private double weight;
  private double mean;
  private double squares;

  private TargetBins[] stats = NO_STATS;

  ValueLeaf(int depth, @Nullable LeafModel model) {
    super(depth);
    this.model = model;
  }

  /// `model` is empty, and `newStats` makes empty statistics for a feature.
  static ValueLeaf read(
      StateReader in,
      int featureCount,
      @Nullable LeafModel model,
      IntFunction<TargetBins> newStats) {
    ValueLeaf leaf = new ValueLeaf(in.readInt(), model);
    leaf.wake(readFeatures(in, featureCount), newStats);
    for (TargetBins each : leaf.stats) {
      each.read(in);
    }
    leaf.weight = in.readDouble();
    leaf.mean = in.readDouble();
    leaf.squares = in.readDouble();
    leaf.learned = in.readDouble();
    leaf.learnedAtLastTry = in.readDouble();
    if (model != null) {
      model.read(in);
    }
    return leaf;
  }

  @Override
  void write(StateWriter out) {
    out.writeInt(depth);
    out.writeInts(features);
    for (TargetBins each : stats) {
      each.write(out);
    }
    out.writeDouble(weight);
    out.writeDouble(mean);
    out.writeDouble(squares);
    out.writeDouble(learned);
    out.writeDouble(learnedAtLastTry);
    if (model != null) {
      model.write(out);
    }
  }

  /// Starts empty statistics of these features.
  void wake(int[] watched, IntFunction<TargetBins> newStats) {
    watch(watched);
    stats = new TargetBins[watched.length];
    Arrays.setAll(stats, i -> newStats.apply(watched[i]));
  }

  @Override
  void sleep() {
    features = NO_FEATURES;
    stats = NO_STATS;
  }

  @Override
  double weight() {
    return weight;
  }

  double mean() {
    return mean;
  }

  double variance() {
    return squares / weight;
  }

  @Override
  boolean isMixed() {
    return squares > 0;
  }

  @Override
  double promise() {
    return squares;
  }

  @Override
  void forgetInheritance() {
    weight = 0;
    mean = 0;
    squares = 0;
  }

  @Override
  long bareBytes() {
    return BARE_BYTES + (model == null ? 0 : model.byteSize());
  }

  @Override
  long statsBytes() {
    long bytes = (long) features.length * Integer.BYTES;
    for (TargetBins each : stats) {
      bytes += each.byteSize();
    }
    return bytes;
  }

  double predict(double[] row) {
    return model != null && model.beatsMean() ? model.predict(row) : mean;
  }

  /// Returns by how many bytes the leaf has grown.
  long learn(double[] row, double target, double rowWeight) {
    double offset = target - mean;
    if (model != null) {
      model.learn(row, target, rowWeight, offset);
    }
    weight += rowWeight;
    mean += offset * (rowWeight / weight);
    squares += Math.max(0, rowWeight * offset * (target - mean));
    learned += rowWeight;
    long grown = 0;
    for (int i = 0; i < features.length; i++) {
      grown += stats[i].add(row[features[i]], target, rowWeight);
    }
    return grown;
  }

  /// Null when no split gains anything.
  @Nullable BestSplit<ValueSplit> bestSplit() {
    return bestOf(i -> stats[i].bestSplit(), ValueSplit::gain, LEAST_GAIN * squares);
  }

  /// The leaf for one side of a split. It starts with the variance that the split leaves.
  ValueLeaf child(ValueSplit split, ValueSplit.Side side) {
    ValueLeaf child = new ValueLeaf(depth + 1, model == null ? null : model.copy());
    child.weight = side.weight();
    child.mean = side.mean();
    child.squares = side.weight() * Math.max(0, variance() - split.merit());
    return child;
  }
}
