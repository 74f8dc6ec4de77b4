package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.Species.FLOATS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.QUARTER_BYTES;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/// The vector halves of the code that fills columns. The writers may go on to the end of the block
/// and a few bytes into the next column, so columns are filled in ascending order.
public final class VectorColumns {
  private VectorColumns() {}

  /// How many of the vector of keys at `start` are below the value.
  static int countBelow(float[] keys, int start, float value) {
    return FloatVector.fromArray(FLOATS, keys, start).lt(value).trueCount();
  }

  /// [NumericChannel#byteOf] for each rank.
  static void writeWindow(int[] ranks, int count, int firstRank, byte[] columns, int start) {
    for (int row = 0; row < count; row += INTS.length()) {
      IntVector rank = IntVector.fromArray(INTS, ranks, row);
      IntVector saturated =
          rank.sub(firstRank)
              .max(0)
              .min(NumericChannel.WINDOW)
              .add(rank.lanewise(VectorOperators.ASHR, 31))
              .add(Byte.MIN_VALUE + 1);
      // The compiler must be told the exact class. It would otherwise ask intoArray's type
      // profile, which the wider kernels share, and box the vector.
      ((ByteVector)
              QUARTER_BYTES
                  .vectorType()
                  .cast(saturated.convertShape(VectorOperators.I2B, QUARTER_BYTES, 0)))
          .intoArray(columns, start + row);
    }
  }

  /// One bit of each byte, as 0 or 1.
  static void writeBit(byte[] bits, int count, int bit, byte[] columns, int start) {
    for (int row = 0; row < count; row += BYTES.length()) {
      // x86 has no shift of bytes, and the bits that cross between them are masked off anyway.
      EXACT_BYTES
          .cast(
              ByteVector.fromArray(BYTES, bits, row)
                  .reinterpretAsInts()
                  .lanewise(VectorOperators.LSHR, bit)
                  .and(0x01010101)
                  .reinterpretAsBytes())
          .intoArray(columns, start + row);
    }
  }

  /// Copies unsigned bytes into ints.
  public static void widen(byte[] bytes, int count, int[] ints, int start) {
    for (int i = 0; i < count; i += INTS.length()) {
      ((IntVector)
              ByteVector.fromArray(QUARTER_BYTES, bytes, i)
                  .convertShape(VectorOperators.B2I, INTS, 0))
          .and(0xFF)
          .intoArray(ints, start + i);
    }
  }
}
