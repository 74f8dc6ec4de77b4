package dev.cordwood.learners.art;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// The lowest and highest value of each feature, which scale it to run from 0 to 1. Immutable.
public final class FeatureRanges {
  private final double[] low;
  private final double[] high;

  private FeatureRanges(double[] low, double[] high) {
    this.low = low;
    this.high = high;
  }

  /// Ranges that are known.
  ///
  /// @throws DataException unless there is a finite pair in order for each feature
  public static FeatureRanges of(double[] low, double[] high) {
    if (low.length == 0 || low.length != high.length) {
      throw new DataException(
          "each feature needs both ends of its range, and there are %d low and %d high ones"
              .formatted(low.length, high.length));
    }
    for (int feature = 0; feature < low.length; feature++) {
      if (!Double.isFinite(low[feature])
          || !Double.isFinite(high[feature])
          || low[feature] > high[feature]) {
        throw new DataException(
            "the range of feature %d is %s to %s, and must be finite and in order"
                .formatted(feature, low[feature], high[feature]));
      }
    }
    return new FeatureRanges(low.clone(), high.clone());
  }

  /// The narrowest ranges that hold some row-major rows.
  ///
  /// @throws DataException if there is no row, or a value is not finite
  public static FeatureRanges spanning(double[] rows, int featureCount) {
    int unused =
        RowChecks.finiteRows(rows, Checks.atLeast("the number of features", featureCount, 1));
    double[] first = Arrays.copyOf(rows, featureCount);
    return new FeatureRanges(first, first).including(rows);
  }

  /// The number of features.
  public int featureCount() {
    return low.length;
  }

  /// The lowest value of each feature.
  public double[] low() {
    return low.clone();
  }

  /// The highest value of each feature.
  public double[] high() {
    return high.clone();
  }

  /// Where a value lies in its feature's range: 0 at the low end and 1 at the high end, without
  /// clipping. A range of one value gives 0.
  public double scale(int feature, double value) {
    // In halves, so that the widest range does not overflow.
    double span = high[feature] / 2 - low[feature] / 2;
    return span > 0 ? (value / 2 - low[feature] / 2) / span : 0;
  }

  /// A row's scaled values, clipped to the ranges, and then 1 minus each of them.
  ///
  /// @throws DataException if the row has another width, or a value that is not finite
  public double[] complementCode(double[] row) {
    RowChecks.finite(row, low.length);
    double[] code = new double[2 * low.length];
    double unused = encode(row, 0, code);
    return code;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FeatureRanges that
        && Arrays.equals(low, that.low)
        && Arrays.equals(high, that.high);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(low) + Arrays.hashCode(high);
  }

  /// Writes the complement code of the row at `at`, and returns how much was clipped off in all.
  double encode(double[] rows, int at, double[] code) {
    double excess = 0;
    for (int feature = 0; feature < low.length; feature++) {
      double scaled = scale(feature, rows[at + feature]);
      code[feature] = Math.clamp(scaled, 0, 1);
      code[low.length + feature] = 1 - code[feature];
      excess += Math.abs(scaled - code[feature]);
    }
    return excess;
  }

  boolean contain(double[] row) {
    for (int feature = 0; feature < low.length; feature++) {
      if (row[feature] < low[feature] || row[feature] > high[feature]) {
        return false;
      }
    }
    return true;
  }

  boolean isWiderThan(FeatureRanges other, int feature) {
    return low[feature] < other.low[feature] || high[feature] > other.high[feature];
  }

  FeatureRanges including(double[] rows) {
    FeatureRanges wider = new FeatureRanges(low.clone(), high.clone());
    for (int at = 0; at < rows.length; at += low.length) {
      for (int feature = 0; feature < low.length; feature++) {
        wider.low[feature] = Math.min(wider.low[feature], rows[at + feature]);
        wider.high[feature] = Math.max(wider.high[feature], rows[at + feature]);
      }
    }
    return wider;
  }
}
