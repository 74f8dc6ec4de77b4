package dev.cordwood.kernels.dense;

/// The loops behind [Dense], which states the order of their sums. Each `length` is a multiple of
/// [Dense#PARTIAL_SUMS].
interface DenseKernel {
  int vectorBits();

  double dot(double[] left, int leftAt, double[] right, int rightAt, int length);

  double minimumNorm(double[] left, int leftAt, double[] right, int rightAt, int length);

  double sumOfSquares(float[] values, int at, int length);

  void divide(double[] values, double[] out, int at, int length, double divisor);

  void multiply(float[] values, float[] out, int at, int length, double factor);
}
