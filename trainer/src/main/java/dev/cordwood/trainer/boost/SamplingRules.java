package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.trainer.data.Shuffles;
import java.util.Arrays;
import java.util.BitSet;

/// Which rows and features each round sees; the builder of `GbdtTrainer` describes each. `gossTop`
/// is 0 without GOSS.
public record SamplingRules(
    long seed, double rowShare, double featureShare, double gossTop, double gossRest) {
  /// Separate streams of draws. `RowUnits` has stream 2.
  private static final int ROWS = 0;

  private static final int FEATURES = 1;

  /// GOSS waits for `1 / learningRate` rounds, before which all gradients are large.
  RowSample rows(int round, double learningRate) {
    long key = Draws.bits(Draws.bits(seed, ROWS), round);
    return gossTop > 0 && round >= (int) (1 / learningRate)
        ? new RowSample(key, gossTop, gossRest / (1 - gossTop))
        : new RowSample(key, 0, rowShare);
  }

  BitSet features(int count, int round, int output) {
    long key = Draws.bits(Draws.bits(Draws.bits(seed, FEATURES), round), output);
    BitSet chosen = new BitSet();
    Arrays.stream(Shuffles.of(count, key))
        .limit(Math.max(1, Math.round(featureShare * count)))
        .forEach(chosen::set);
    return chosen;
  }
}
