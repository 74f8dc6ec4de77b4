package dev.cordwood.kernels.dense;

/// The twin of [VectorDenseKernel], with each partial sum in a register of its own.
final class ScalarDenseKernel implements DenseKernel {
  private static final int STEP = 2 * Dense.PARTIAL_SUMS;

  @Override
  public int vectorBits() {
    return 0;
  }

  @Override
  public double dot(double[] left, int leftAt, double[] right, int rightAt, int length) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double sum5 = 0;
    double sum6 = 0;
    double sum7 = 0;
    int l = leftAt;
    int r = rightAt;
    for (int end = leftAt + length - STEP; l <= end; l += STEP, r += STEP) {
      sum0 += left[l] * right[r] + left[l + 8] * right[r + 8];
      sum1 += left[l + 1] * right[r + 1] + left[l + 9] * right[r + 9];
      sum2 += left[l + 2] * right[r + 2] + left[l + 10] * right[r + 10];
      sum3 += left[l + 3] * right[r + 3] + left[l + 11] * right[r + 11];
      sum4 += left[l + 4] * right[r + 4] + left[l + 12] * right[r + 12];
      sum5 += left[l + 5] * right[r + 5] + left[l + 13] * right[r + 13];
      sum6 += left[l + 6] * right[r + 6] + left[l + 14] * right[r + 14];
      sum7 += left[l + 7] * right[r + 7] + left[l + 15] * right[r + 15];
    }
    if (length % STEP != 0) {
      sum0 += left[l] * right[r];
      sum1 += left[l + 1] * right[r + 1];
      sum2 += left[l + 2] * right[r + 2];
      sum3 += left[l + 3] * right[r + 3];
      sum4 += left[l + 4] * right[r + 4];
      sum5 += left[l + 5] * right[r + 5];
      sum6 += left[l + 6] * right[r + 6];
      sum7 += left[l + 7] * right[r + 7];
    }
    return sum0 + sum1 + sum2 + sum3 + sum4 + sum5 + sum6 + sum7;
  }

  @Override
  public double minimumNorm(double[] left, int leftAt, double[] right, int rightAt, int length) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double sum5 = 0;
    double sum6 = 0;
    double sum7 = 0;
    int l = leftAt;
    int r = rightAt;
    for (int end = leftAt + length - STEP; l <= end; l += STEP, r += STEP) {
      sum0 += least(left[l], right[r]) + least(left[l + 8], right[r + 8]);
      sum1 += least(left[l + 1], right[r + 1]) + least(left[l + 9], right[r + 9]);
      sum2 += least(left[l + 2], right[r + 2]) + least(left[l + 10], right[r + 10]);
      sum3 += least(left[l + 3], right[r + 3]) + least(left[l + 11], right[r + 11]);
      sum4 += least(left[l + 4], right[r + 4]) + least(left[l + 12], right[r + 12]);
      sum5 += least(left[l + 5], right[r + 5]) + least(left[l + 13], right[r + 13]);
      sum6 += least(left[l + 6], right[r + 6]) + least(left[l + 14], right[r + 14]);
      sum7 += least(left[l + 7], right[r + 7]) + least(left[l + 15], right[r + 15]);
    }
    if (length % STEP != 0) {
      sum0 += least(left[l], right[r]);
      sum1 += least(left[l + 1], right[r + 1]);
      sum2 += least(left[l + 2], right[r + 2]);
      sum3 += least(left[l + 3], right[r + 3]);
      sum4 += least(left[l + 4], right[r + 4]);
      sum5 += least(left[l + 5], right[r + 5]);
      sum6 += least(left[l + 6], right[r + 6]);
      sum7 += least(left[l + 7], right[r + 7]);
    }
    return sum0 + sum1 + sum2 + sum3 + sum4 + sum5 + sum6 + sum7;
  }

  @Override
  public double sumOfSquares(float[] values, int at, int length) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double sum5 = 0;
    double sum6 = 0;
    double sum7 = 0;
    int i = at;
    for (int end = at + length - STEP; i <= end; i += STEP) {
      sum0 += square(values[i]) + square(values[i + 8]);
      sum1 += square(values[i + 1]) + square(values[i + 9]);
      sum2 += square(values[i + 2]) + square(values[i + 10]);
      sum3 += square(values[i + 3]) + square(values[i + 11]);
      sum4 += square(values[i + 4]) + square(values[i + 12]);
      sum5 += square(values[i + 5]) + square(values[i + 13]);
      sum6 += square(values[i + 6]) + square(values[i + 14]);
      sum7 += square(values[i + 7]) + square(values[i + 15]);
    }
    if (length % STEP != 0) {
      sum0 += square(values[i]);
      sum1 += square(values[i + 1]);
      sum2 += square(values[i + 2]);
      sum3 += square(values[i + 3]);
      sum4 += square(values[i + 4]);
      sum5 += square(values[i + 5]);
      sum6 += square(values[i + 6]);
      sum7 += square(values[i + 7]);
    }
    return sum0 + sum1 + sum2 + sum3 + sum4 + sum5 + sum6 + sum7;
  }

  @Override
  public void divide(double[] values, double[] out, int at, int length, double divisor) {
    for (int i = at; i < at + length; i++) {
      out[i] = values[i] / divisor;
    }
  }

  @Override
  public void multiply(float[] values, float[] out, int at, int length, double factor) {
    for (int i = at; i < at + length; i++) {
      out[i] = (float) (values[i] * factor);
    }
  }

  private static double least(double left, double right) {
    return Math.abs(Math.min(left, right));
  }

  private static double square(double value) {
    return value * value;
  }
}
