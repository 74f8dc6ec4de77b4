package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.Species.LONGS;
import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static dev.cordwood.kernels.cpu.block.StripColumns.ROWS;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/// The vector code of the [StripColumns]. Each method works on the first `lanes` rows.
final class StripColumnLoops {
  private static final int LANES = BYTES.length();

  /// For each round of [#transpose], the lower of the bytes that it swaps.
  private static final long[] LOWER_BYTES = {
    0x00FF00FF00FF00FFL, 0x0000FFFF0000FFFFL, 0x00000000FFFFFFFFL
  };

  private StripColumnLoops() {}

  /// Copies a block's first columns, each as it is and then less one.
  static void copyTwice(byte[] block, int columnCount, int lanes, byte[] strip) {
    ByteVector minusOne = ByteVector.broadcast(BYTES, (byte) -1);
    for (int row = 0; row != lanes; row += LANES) {
      for (int column = 0; column != columnCount; column++) {
        ByteVector x =
            EXACT_BYTES.cast(ByteVector.fromArray(BYTES, block, column * BLOCK_ROWS + row));
        x.intoArray(strip, 2 * column * ROWS + row);
        EXACT_BYTES.cast(minusOne.lanewise(ADD, x)).intoArray(strip, (2 * column + 1) * ROWS + row);
      }
    }
  }

  /// Transposes each square of eight columns by eight bytes, in three rounds that swap single
  /// bytes, pairs and fours.
  static void transpose(byte[] strip, int from, int to, int lanes) {
    for (int distance = 1; distance < Long.BYTES; distance *= 2) {
      for (int row = 0; row != lanes; row += LANES) {
        swap(strip, from + row, (to - from) / (2 * ROWS), distance);
      }
    }
  }

  /// In each square of twice `distance` bytes, the top right and bottom left quarters change
  /// places.
  private static void swap(byte[] strip, int start, int pairs, int distance) {
    int shift = distance * Byte.SIZE;
    LongVector lower = LongVector.broadcast(LONGS, LOWER_BYTES[distance / 2]);
    for (int pair = 0; pair != pairs; pair++) {
      int top = start + (pair + (pair & -distance)) * ROWS;
      int bottom = top + distance * ROWS;
      LongVector a = ByteVector.fromArray(BYTES, strip, top).reinterpretAsLongs();
      LongVector b = ByteVector.fromArray(BYTES, strip, bottom).reinterpretAsLongs();
      LongVector change = lower.lanewise(AND, b.lanewise(XOR, a.lanewise(LSHR, shift)));
      EXACT_BYTES
          .cast(a.lanewise(XOR, change.lanewise(LSHL, shift)).reinterpretAsBytes())
          .intoArray(strip, top);
      EXACT_BYTES.cast(b.lanewise(XOR, change).reinterpretAsBytes()).intoArray(strip, bottom);
    }
  }
}
