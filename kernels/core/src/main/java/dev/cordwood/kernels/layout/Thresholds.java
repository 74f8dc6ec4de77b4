package dev.cordwood.kernels.layout;

import java.util.Arrays;

/// What planners do with the thresholds or categories that they collect from a forest's splits.
public final class Thresholds {
  private Thresholds() {}

  /// Overwrites the values. A stream would box each of them.
  public static double[] sortedDistinct(double[] values) {
    Arrays.sort(values);
    int kept = 0;
    for (double value : values) {
      if (kept == 0 || value != values[kept - 1]) {
        values[kept++] = value;
      }
    }
    return Arrays.copyOf(values, kept);
  }
}
