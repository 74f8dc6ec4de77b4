package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.LONGS;
import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static dev.cordwood.kernels.cpu.block.StripColumns.ROWS;
import static dev.cordwood.kernels.cpu.block.StripColumns.SQUARE_BYTES;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;

/// The vector code of the [StripColumns]. Each method works on the first `lanes` rows.
final class StripColumnLoops {
  private static final int LANES = BYTES.length();

  private StripColumnLoops() {}

  /// Copies a block's first columns, each as it is and then less one.
  static void copyTwice(byte[] block, int columnCount, int lanes, byte[] strip) {
    ByteVector minusOne = ByteVector.broadcast(BYTES, (byte) -1);
    for (int row = 0; row != lanes; row += LANES) {
      for (int column = 0; column != columnCount; column++) {
        ByteVector x = ByteVector.fromArray(BYTES, block, column * BLOCK_ROWS + row);
        x.intoArray(strip, 2 * column * ROWS + row);
        minusOne.lanewise(ADD, x).intoArray(strip, (2 * column + 1) * ROWS + row);
      }
    }
  }

  /// Transposes each square of eight columns by eight bytes, in three rounds that swap single
  /// bytes, pairs and fours.
  static void transpose(byte[] strip, int from, int to, int lanes) {
    for (int row = 0; row != lanes; row += LANES) {
      for (int column = 0; column < Long.BYTES / 2; column++) {
        swapFours(strip, from + column * ROWS + row, to + column * ROWS + row);
      }
      swapSinglesAndPairs(strip, from + row, to + row);
    }
  }

  private static void swapFours(byte[] strip, int from, int to) {
    LongVector lower = LongVector.broadcast(LONGS, 0xFFFFFFFFL);
    for (int at = from; at != to; at += SQUARE_BYTES) {
      LongVector a = ByteVector.fromArray(BYTES, strip, at).reinterpretAsLongs();
      LongVector b = ByteVector.fromArray(BYTES, strip, at + 4 * ROWS).reinterpretAsLongs();
      LongVector change = lower.lanewise(AND, b.lanewise(XOR, a.lanewise(LSHR, 32)));
      a.lanewise(XOR, change.lanewise(LSHL, 32)).reinterpretAsBytes().intoArray(strip, at);
      b.lanewise(XOR, change).reinterpretAsBytes().intoArray(strip, at + 4 * ROWS);
    }
  }

  private static void swapSinglesAndPairs(byte[] strip, int from, int to) {
    IntVector singles = IntVector.broadcast(INTS, 0x00FF00FF);
    IntVector pairs = IntVector.broadcast(INTS, 0x0000FFFF);
    for (int at = from; at != to; at += 4 * ROWS) {
      IntVector a = ByteVector.fromArray(BYTES, strip, at).reinterpretAsInts();
      IntVector b = ByteVector.fromArray(BYTES, strip, at + ROWS).reinterpretAsInts();
      IntVector c = ByteVector.fromArray(BYTES, strip, at + 2 * ROWS).reinterpretAsInts();
      IntVector d = ByteVector.fromArray(BYTES, strip, at + 3 * ROWS).reinterpretAsInts();
      IntVector change = singles.lanewise(AND, b.lanewise(XOR, a.lanewise(LSHR, 8)));
      a = a.lanewise(XOR, change.lanewise(LSHL, 8));
      b = b.lanewise(XOR, change);
      change = singles.lanewise(AND, d.lanewise(XOR, c.lanewise(LSHR, 8)));
      c = c.lanewise(XOR, change.lanewise(LSHL, 8));
      d = d.lanewise(XOR, change);
      change = pairs.lanewise(AND, c.lanewise(XOR, a.lanewise(LSHR, 16)));
      a.lanewise(XOR, change.lanewise(LSHL, 16)).reinterpretAsBytes().intoArray(strip, at);
      c.lanewise(XOR, change).reinterpretAsBytes().intoArray(strip, at + 2 * ROWS);
      change = pairs.lanewise(AND, d.lanewise(XOR, b.lanewise(LSHR, 16)));
      b.lanewise(XOR, change.lanewise(LSHL, 16)).reinterpretAsBytes().intoArray(strip, at + ROWS);
      d.lanewise(XOR, change).reinterpretAsBytes().intoArray(strip, at + 3 * ROWS);
    }
  }
}
