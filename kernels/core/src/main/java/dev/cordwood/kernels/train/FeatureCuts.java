package dev.cordwood.kernels.train;

import java.io.Serializable;
import java.util.Arrays;

/// How one feature's values become bins.
///
/// Bin 0 holds missing values. A number's bin is 1 plus the count of cuts below it, so `x <=
/// values[i]` exactly when its bin is at most `i + 1`. A category's bin is 1 plus its place in
/// `values`, and one that is not there counts as missing.
///
/// @param values the cuts or the category codes, ascending and without -0.0
/// @param categorical which of the two they are
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FeatureCuts(double[] values, boolean categorical) implements Serializable {
  public static final int MISSING_BIN = 0;

  /// The most bins of a numeric feature, the one for missing values included. They fit a byte.
  public static final int MAX_BINS = 256;

  /// The same for a categorical feature.
  public static final int MAX_CATEGORY_BINS = 1 << 16;

  public int binCount() {
    return values.length + (categorical ? 1 : 2);
  }

  public int bin(double value) {
    if (Double.isNaN(value)) {
      return MISSING_BIN;
    }
    int found = Arrays.binarySearch(values, value + 0.0);
    return found >= 0 ? found + 1 : categorical ? MISSING_BIN : -found;
  }
}
