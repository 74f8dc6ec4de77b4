package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.FLOATS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.QUARTER_BYTES;
import static dev.cordwood.kernels.cpu.VectorPlatform.INT_WRAP;
import static dev.cordwood.kernels.cpu.VectorPlatform.PAIRS;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;

import dev.cordwood.kernels.cpu.VectorSupport;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/// Adds each row's leaf value to its sum by permuting a small table that is held in registers.
final class VectorLeafAdder {
  private static final int LANES = INTS.length();

  /// Shifts the bit that picks between two neighbouring vectors into the sign. Testing it there
  /// needs no constant, and AVX2 has no register left for one.
  private static final int TO_SIGN = Integer.numberOfLeadingZeros(LANES);

  private static final int PASS_LEAVES = 8 * LANES;

  /// Beyond this, permutes cost more than one scalar load a row.
  static final int MAX_LEAVES = LANES == 16 ? 2 * PASS_LEAVES : PASS_LEAVES;

  /// Beyond this, they cost more than the loads of [FourTrees].
  static final int QUICK_LEAVES = LANES == 16 ? MAX_LEAVES : 4 * LANES;

  private VectorLeafAdder() {}

  /// The cycles to add a block's leaves from a table of that many, by this class if it can.
  static double cost(int leafCount) {
    return leafCount > MAX_LEAVES
        ? 1.5 * VectorSupport.BLOCK_ROWS
        : 60 + 25.0 * Math.ceilDiv(leafCount, LANES);
  }

  /// `table` holds float bits from `start`, and is padded past its end.
  static void add(
      byte[] leaves, int count, int[] table, int start, int leafCount, float[] sums, int sumStart) {
    if (leafCount <= 2 * LANES) {
      addFromTwo(leaves, count, table, start, sums, sumStart);
    } else if (leafCount <= 4 * LANES) {
      addFromFour(leaves, count, table, start, sums, sumStart);
    } else {
      for (int first = 0; first < leafCount; first += PASS_LEAVES) {
        addFromEight(leaves, count, table, start, first, sums, sumStart);
      }
    }
  }

  private static void addFromTwo(
      byte[] leaves, int count, int[] table, int start, float[] sums, int sumStart) {
    IntVector t0 = IntVector.fromArray(INTS, table, start);
    IntVector t1 = IntVector.fromArray(INTS, table, start + LANES);
    for (int row = 0; row < count; row += LANES) {
      IntVector leaf =
          (IntVector) ByteVector.fromArray(QUARTER_BYTES, leaves, row).convertShape(B2I, INTS, 0);
      IntVector lane = leaf.and(INT_WRAP);
      IntVector value =
          PAIRS
              ? leaf.selectFrom(t0, t1)
              : lane.selectFrom(t1).blend(lane.selectFrom(t0), leaf.compare(LT, LANES));
      FloatVector.fromArray(FLOATS, sums, sumStart + row)
          .add(value.reinterpretAsFloats())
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
      IntVector lane = leaf.and(INT_WRAP);
      IntVector low;
      IntVector high;
      if (PAIRS) {
        low = leaf.selectFrom(t0, t1);
        high = leaf.selectFrom(t2, t3);
      } else {
        VectorMask<Integer> even = leaf.and(LANES).compare(EQ, 0);
        low = lane.selectFrom(t1).blend(lane.selectFrom(t0), even);
        high = lane.selectFrom(t3).blend(lane.selectFrom(t2), even);
      }
      IntVector value = high.blend(low, leaf.compare(LT, 2 * LANES));
      FloatVector.fromArray(FLOATS, sums, sumStart + row)
          .add(value.reinterpretAsFloats())
          .intoArray(sums, sumStart + row);
    }
  }

  /// Adds for those rows only whose leaf is in the eight vectors from leaf `first` on. It permutes
  /// one register at a time, since only AVX-512 does two in one instruction.
  private static void addFromEight(
      byte[] leaves, int count, int[] table, int start, int first, float[] sums, int sumStart) {
    int at = start + first;
    IntVector t0 = IntVector.fromArray(INTS, table, at);
    IntVector t1 = IntVector.fromArray(INTS, table, at + LANES);
    IntVector t2 = IntVector.fromArray(INTS, table, at + 2 * LANES);
    IntVector t3 = IntVector.fromArray(INTS, table, at + 3 * LANES);
    IntVector t4 = IntVector.fromArray(INTS, table, at + 4 * LANES);
    IntVector t5 = IntVector.fromArray(INTS, table, at + 5 * LANES);
    IntVector t6 = IntVector.fromArray(INTS, table, at + 6 * LANES);
    IntVector t7 = IntVector.fromArray(INTS, table, at + 7 * LANES);
    IntVector zero = IntVector.zero(INTS);
    for (int row = 0; row < count; row += LANES) {
      FloatVector sum = FloatVector.fromArray(FLOATS, sums, sumStart + row);
      IntVector leaf =
          (IntVector) ByteVector.fromArray(QUARTER_BYTES, leaves, row).convertShape(B2I, INTS, 0);
      IntVector lane = leaf.and(INT_WRAP);
      VectorMask<Integer> odd = zero.compare(GT, leaf.lanewise(LSHL, TO_SIGN));
      VectorMask<Integer> oddPair = zero.compare(GT, leaf.lanewise(LSHL, TO_SIGN - 1));
      IntVector low =
          lane.selectFrom(t0)
              .blend(lane.selectFrom(t1), odd)
              .blend(lane.selectFrom(t2).blend(lane.selectFrom(t3), odd), oddPair);
      IntVector high =
          lane.selectFrom(t4)
              .blend(lane.selectFrom(t5), odd)
              .blend(lane.selectFrom(t6).blend(lane.selectFrom(t7), odd), oddPair);
      FloatVector value =
          low.blend(high, zero.compare(GT, leaf.lanewise(LSHL, TO_SIGN - 2))).reinterpretAsFloats();
      FloatVector added =
          MAX_LEAVES == PASS_LEAVES
              ? sum.add(value)
              : sum.add(value, leaf.and(PASS_LEAVES).eq(first).cast(FLOATS));
      added.intoArray(sums, sumStart + row);
    }
  }
}
