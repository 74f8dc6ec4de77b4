package dev.cordwood.kernels.dense;

/// Reductions over stretches of two arrays.
public final class Dense {
  private Dense() {}

  /// The sum of the products.
  public static double dot(double[] left, int leftAt, double[] right, int rightAt, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += left[leftAt + i] * right[rightAt + i];
    }
    return sum;
  }

  /// The sum of the magnitudes of the smaller of each pair: fuzzy logic's `|x ∧ w|`.
  public static double minimumNorm(
      double[] left, int leftAt, double[] right, int rightAt, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += Math.abs(Math.min(left[leftAt + i], right[rightAt + i]));
    }
    return sum;
  }
}
