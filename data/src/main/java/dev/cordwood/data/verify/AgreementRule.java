package dev.cordwood.data.verify;

import dev.cordwood.engine.Output;
import java.util.Arrays;

/// How a row's results are lined up with its expected values, and how near they must be.
///
/// @param expectedCount the expected values of each row
/// @param isBinary whether the model predicts the probabilities of two classes
record AgreementRule(double tolerance, int expectedCount, boolean isBinary) {
  /// Libraries give two classes either both probabilities or the second's, so one serves for the
  /// other.
  boolean fits(Output output, int width) {
    return width == expectedCount
        || (isBinary && output == Output.PREDICTION && width + expectedCount == 3);
  }

  /// One result for each expected value, from results whose width [#fits].
  double[] lineUp(float[] results, int row, int width) {
    if (width < expectedCount) {
      return new double[] {1.0 - results[row], results[row]};
    }
    double[] values = new double[expectedCount];
    int start = (row + 1) * width - expectedCount;
    Arrays.setAll(values, column -> results[start + column]);
    return values;
  }

  /// How far apart two values are, on the scale of the tolerance. Two NaNs are not apart at all.
  static double distance(double actual, double expected) {
    if (Double.compare(actual, expected) == 0) {
      return 0;
    }
    double scaled = Math.abs(actual - expected) / Math.max(1, Math.abs(expected));
    return Double.isNaN(scaled) ? Double.POSITIVE_INFINITY : scaled;
  }

  /// The column in which they are furthest apart.
  static int worstColumn(double[] actual, double[] expected) {
    int worst = 0;
    for (int column = 1; column < expected.length; column++) {
      if (distance(actual[column], expected[column]) > distance(actual[worst], expected[worst])) {
        worst = column;
      }
    }
    return worst;
  }

  /// A float32 that was written as text is that float32 again, even with no tolerance.
  boolean agrees(double actual, double expected) {
    return distance(actual, expected) <= tolerance || (float) expected == actual;
  }
}
