package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.Species.FLOATS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.QUARTER_BYTES;
import static jdk.incubator.vector.VectorOperators.B2I;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/// Adds each row's leaf value to its sum by permuting a small table that is held in registers.
final class LeafKernel {
  private static final int LANES = INTS.length();

  static final int MAX_LEAVES = 4 * LANES;

  private LeafKernel() {}

  /// `table` holds float bits from `start`, and at least [#MAX_LEAVES] entries can be read there.
  static void add(
      byte[] leaves, int count, int[] table, int start, int leafCount, float[] sums, int sumStart) {
    if (leafCount <= 2 * LANES) {
      addFromTwo(leaves, count, table, start, sums, sumStart);
    } else {
      addFromFour(leaves, count, table, start, sums, sumStart);
    }
  }

  private static void addFromTwo(
      byte[] leaves, int count, int[] table, int start, float[] sums, int sumStart) {
    IntVector t0 = IntVector.fromArray(INTS, table, start);
    IntVector t1 = IntVector.fromArray(INTS, table, start + LANES);
    for (int row = 0; row < count; row += LANES) {
      IntVector leaf =
          (IntVector) ByteVector.fromArray(QUARTER_BYTES, leaves, row).convertShape(B2I, INTS, 0);
      FloatVector.fromArray(FLOATS, sums, sumStart + row)
          .add(leaf.selectFrom(t0, t1).reinterpretAsFloats())
          .intoArray(sums, sumStart + row);
    }
  }

  private static void addFromFour(
      byte[] leaves, int count, int[] table, int start, float[] sums, int sumStart) {
    IntVector t0 = IntVector.fromArray(INTS, table, start);
    IntVector t1 = IntVector.fromArray(INTS, table, start + LANES);
    IntVector t2 = IntVector.fromArray(INTS, table, start + 2 * LANES);
    IntVector t3 = IntVector.fromArray(INTS, table, start + 3 * LANES);
    for (int row = 0; row < count; row += LANES) {
      IntVector leaf =
          (IntVector) ByteVector.fromArray(QUARTER_BYTES, leaves, row).convertShape(B2I, INTS, 0);
      IntVector value = leaf.selectFrom(t2, t3).blend(leaf.selectFrom(t0, t1), leaf.lt(2 * LANES));
      FloatVector.fromArray(FLOATS, sums, sumStart + row)
          .add(value.reinterpretAsFloats())
          .intoArray(sums, sumStart + row);
    }
  }
}
