package dev.cordwood.trainer.support;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.kernels.train.FeatureCuts;

/// Checks of settings. Each returns its value, or throws [IllegalArgumentException].
public final class Checks {
  private static final int MAX_THREADS = 4096;

  private Checks() {}

  public static int atLeast(String name, int value, int least) {
    require(value >= least, name, "at least " + least, value);
    return value;
  }

  public static long atLeast(String name, long value, int least) {
    require(value >= least, name, "at least " + least, (double) value);
    return value;
  }

  public static int between(String name, int value, int least, int most) {
    require(value >= least && value <= most, name, "from " + least + " to " + most, value);
    return value;
  }

  public static int threads(int threads) {
    return between("threads", threads, 1, MAX_THREADS);
  }

  public static int maxBins(int maxBins) {
    return between("the number of bins", maxBins, 3, FeatureCuts.MAX_BINS);
  }

  public static double positive(String name, double value) {
    require(value > 0 && Double.isFinite(value), name, "a finite number above 0", value);
    return value;
  }

  public static double notNegative(String name, double value) {
    require(value >= 0 && Double.isFinite(value), name, "a finite number from 0 up", value);
    return value;
  }

  /// Strictly between the two.
  public static double inside(String name, double value, int low, int high) {
    require(value > low && value < high, name, "above " + low + " and below " + high, value);
    return value;
  }

  public static double share(String name, double value) {
    require(value > 0 && value <= 1, name, "above 0 and at most 1", value);
    return value;
  }

  public static double fromZeroToOne(String name, double value) {
    require(value >= 0 && value <= 1, name, "from 0 to 1", value);
    return value;
  }

  private static void require(boolean holds, String name, String rule, double value) {
    if (!holds) {
      throw new IllegalArgumentException(
          name + " must be " + rule + ", not " + Spellings.of(value));
    }
  }
}
