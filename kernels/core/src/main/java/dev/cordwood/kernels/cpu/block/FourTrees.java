package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.LeafTable;

/// Adds the leaves of four neighbouring trees of one output, in their order, for one load and store
/// of each sum.
///
/// Each tree has an array of its own. The JIT computes an offset into a shared one twice, for the
/// bounds check and for the address, and then runs out of registers.
final class FourTrees {
  static final int TREES = 4;

  private final float[] first;
  private final float[] second;
  private final float[] third;
  private final float[] fourth;

  FourTrees(LeafTable leaves, int firstTree) {
    first = valuesOf(leaves, firstTree);
    second = valuesOf(leaves, firstTree + 1);
    third = valuesOf(leaves, firstTree + 2);
    fourth = valuesOf(leaves, firstTree + 3);
  }

  void add(byte[][] exits, int count, float[] sums, int sumStart) {
    float[] a = first;
    float[] b = second;
    float[] c = third;
    float[] d = fourth;
    byte[] atA = exits[0];
    byte[] atB = exits[1];
    byte[] atC = exits[2];
    byte[] atD = exits[3];
    for (int row = 0; row < count; row++) {
      sums[sumStart + row] =
          sums[sumStart + row]
              + a[atA[row] & 0xFF]
              + b[atB[row] & 0xFF]
              + c[atC[row] & 0xFF]
              + d[atD[row] & 0xFF];
    }
  }

  private static float[] valuesOf(LeafTable leaves, int tree) {
    int start = leaves.valueStart(tree, leaves.firstOutput(tree));
    float[] values = new float[leaves.leafCount(tree)];
    for (int leaf = 0; leaf < values.length; leaf++) {
      values[leaf] = Float.intBitsToFloat(leaves.values[start + leaf]);
    }
    return values;
  }
}
