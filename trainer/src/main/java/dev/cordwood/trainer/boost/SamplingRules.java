package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.trainer.boost.grow.SplitDraw;
import dev.cordwood.trainer.data.Shuffles;
import java.util.Arrays;
import java.util.BitSet;

/// Which rows and features each round sees; the builder of `GbdtTrainer` describes each. `gossTop`
/// is 0 without GOSS.
public record SamplingRules(
    long seed,
    double rowShare,
    double featureShare,
    double splitFeatureShare,
    double gossTop,
    double gossRest) {
  /// As a `splitFeatureShare`: the square root of the features for classes, and all for numbers.
  public static final double BY_TASK = 0;

  /// Separate streams of draws. `RowUnits` has stream 2.
  private static final int ROWS = 0;

  private static final int FEATURES = 1;
  private static final int SPLITS = 3;

  /// GOSS waits for `1 / learningRate` rounds, before which all gradients are large.
  RowSample rows(int round, double learningRate) {
    long key = Draws.bits(Draws.bits(seed, ROWS), round);
    return gossTop > 0 && round >= (int) (1 / learningRate)
        ? new RowSample(key, gossTop, gossRest / (1 - gossTop))
        : new RowSample(key, 0, rowShare);
  }

  Bootstrap bootstrap(int round) {
    return new Bootstrap(Draws.bits(Draws.bits(seed, ROWS), round), rowShare);
  }

  /// A share is of the features that the tree has, out of `count`.
  SplitDraw splitDraw(int count, int round, int output, boolean classifies) {
    int own = featuresOfTree(count);
    long drawn =
        splitFeatureShare != BY_TASK
            ? Math.round(splitFeatureShare * own)
            : classifies ? (long) Math.sqrt(own) : own;
    long key = Draws.bits(Draws.bits(Draws.bits(seed, SPLITS), round), output);
    return drawn >= own ? SplitDraw.ALL : new SplitDraw(key, (int) Math.max(1, drawn));
  }

  BitSet features(int count, int round, int output) {
    BitSet chosen = new BitSet();
    if (featureShare == 1) {
      chosen.set(0, count);
      return chosen;
    }
    long key = Draws.bits(Draws.bits(Draws.bits(seed, FEATURES), round), output);
    Arrays.stream(Shuffles.of(count, key)).limit(featuresOfTree(count)).forEach(chosen::set);
    return chosen;
  }

  private int featuresOfTree(int count) {
    return (int) Math.max(1, Math.round(featureShare * count));
  }
}
