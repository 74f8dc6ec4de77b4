package dev.cordwood.kernels.cpu.block;

/// Adds each row's leaf value to its sum by a load for each. `values` holds float bits.
final class ScalarLeafAdder {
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
}
