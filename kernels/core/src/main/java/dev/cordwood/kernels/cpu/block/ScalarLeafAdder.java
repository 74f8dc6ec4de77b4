package dev.cordwood.kernels.cpu.block;

/// Adds each row's leaf value to its sum by a load for each. `values` holds float bits.
final class ScalarLeafAdder {
  /// The trees of one pass of [#addFour].
  static final int TREES = 4;

  private ScalarLeafAdder() {}

  static void add(byte[] leaves, int count, int[] values, int start, float[] sums, int sumStart) {
    for (int row = 0; row < count; row++) {
      sums[sumStart + row] += Float.intBitsToFloat(values[start + (leaves[row] & 0xFF)]);
    }
  }

  static void add(int[] leaves, int count, int[] values, int start, float[] sums, int sumStart) {
    for (int row = 0; row < count; row++) {
      sums[sumStart + row] += Float.intBitsToFloat(values[start + leaves[row]]);
    }
  }

  /// Adds four trees in their order, for one load and store of each sum.
  static void addFour(
      byte[][] leaves, int count, int[] values, int[] starts, float[] sums, int sumStart) {
    byte[] a = leaves[0];
    byte[] b = leaves[1];
    byte[] c = leaves[2];
    byte[] d = leaves[3];
    int startA = starts[0];
    int startB = starts[1];
    int startC = starts[2];
    int startD = starts[3];
    for (int row = 0; row < count; row++) {
      sums[sumStart + row] =
          sums[sumStart + row]
              + Float.intBitsToFloat(values[startA + (a[row] & 0xFF)])
              + Float.intBitsToFloat(values[startB + (b[row] & 0xFF)])
              + Float.intBitsToFloat(values[startC + (c[row] & 0xFF)])
              + Float.intBitsToFloat(values[startD + (d[row] & 0xFF)]);
    }
  }
}
