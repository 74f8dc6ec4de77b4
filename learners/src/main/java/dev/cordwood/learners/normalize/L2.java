package dev.cordwood.learners.normalize;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.DataException;

/// Divides vectors by their Euclidean length, with the same bits on every machine.
///
/// Any finite vector works, however large or small. One that has no direction, because it is all
/// zeros or holds NaN or an infinity, gives zeros.
public final class L2 {
  private L2() {}

  /// A copy of unit length.
  public static double[] normalize(double[] vector) {
    double[] unit = new double[vector.length];
    Dense.normalize(vector, unit, 0, vector.length);
    return unit;
  }

  /// A copy of unit length.
  public static float[] normalize(float[] vector) {
    float[] unit = new float[vector.length];
    Dense.normalize(vector, unit, 0, vector.length);
    return unit;
  }

  /// Gives each row of a row-major array unit length, in place and without allocating.
  ///
  /// @throws DataException if the values do not make whole rows
  public static void normalizeRows(double[] rows, int featureCount) {
    requireWholeRows(rows.length, featureCount);
    for (int at = 0; at < rows.length; at += featureCount) {
      Dense.normalize(rows, rows, at, featureCount);
    }
  }

  /// Gives each row of a row-major array unit length, in place and without allocating.
  ///
  /// @throws DataException if the values do not make whole rows
  public static void normalizeRows(float[] rows, int featureCount) {
    requireWholeRows(rows.length, featureCount);
    for (int at = 0; at < rows.length; at += featureCount) {
      Dense.normalize(rows, rows, at, featureCount);
    }
  }

  private static void requireWholeRows(int valueCount, int featureCount) {
    if (featureCount < 1 || valueCount % featureCount != 0) {
      throw new DataException(valueCount + " values do not make rows of " + featureCount);
    }
  }
}
