package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import jdk.incubator.vector.ByteVector;

/// The vector code of the [SymmetricKernel]. [SweepLoop] says why it is written as it is.
final class SymmetricLoop {
  private static final int LANES = BYTES.length();

  private SymmetricLoop() {}

  /// For the first vector of rows alone.
  static void runOne(int[] tests, byte[] columns, byte[] exits) {
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    ByteVector exit = zero;
    for (int level = 0; level != tests.length; level++) {
      int test = tests[level];
      ByteVector x =
          ByteVector.fromArray(BYTES, columns, ByteSplit.column(test) * VectorSupport.BLOCK_ROWS);
      ByteVector bias = ByteVector.broadcast(BYTES, ByteSplit.bias(test));
      ByteVector cut = ByteVector.broadcast(BYTES, ByteSplit.cut(test));
      ByteVector turn = zero.blend(one, bias.lanewise(ADD, x).compare(GT, cut));
      exit = turn.lanewise(ADD, exit).lanewise(ADD, exit);
    }
    EXACT_BYTES.cast(exit).intoArray(exits, 0);
  }

  static void run(int[] tests, byte[] bits, byte[] columns, byte[] exits) {
    ByteVector e0 = ByteVector.zero(BYTES);
    ByteVector e1 = e0;
    ByteVector e2 = e0;
    ByteVector e3 = e0;
    ByteVector e4 = e0;
    ByteVector e5 = e0;
    ByteVector e6 = e0;
    ByteVector e7 = e0;
    for (int level = 0; level < tests.length; level++) {
      int test = tests[level];
      int at = ByteSplit.column(test) * VectorSupport.BLOCK_ROWS;
      ByteVector bias = ByteVector.broadcast(BYTES, ByteSplit.bias(test));
      ByteVector cut = ByteVector.broadcast(BYTES, ByteSplit.cut(test));
      ByteVector bit = ByteVector.broadcast(BYTES, bits[level]);
      ByteVector x0 = ByteVector.fromArray(BYTES, columns, at);
      ByteVector x7 = ByteVector.fromArray(BYTES, columns, at + 7 * LANES);
      ByteVector x1 = ByteVector.fromArray(BYTES, columns, at + LANES);
      ByteVector x2 = ByteVector.fromArray(BYTES, columns, at + 2 * LANES);
      ByteVector x3 = ByteVector.fromArray(BYTES, columns, at + 3 * LANES);
      ByteVector x4 = ByteVector.fromArray(BYTES, columns, at + 4 * LANES);
      ByteVector x5 = ByteVector.fromArray(BYTES, columns, at + 5 * LANES);
      ByteVector x6 = ByteVector.fromArray(BYTES, columns, at + 6 * LANES);
      e0 = e0.add(bit, x0.add(bias).compare(GT, cut));
      e1 = e1.add(bit, x1.add(bias).compare(GT, cut));
      e2 = e2.add(bit, x2.add(bias).compare(GT, cut));
      e3 = e3.add(bit, x3.add(bias).compare(GT, cut));
      e4 = e4.add(bit, x4.add(bias).compare(GT, cut));
      e5 = e5.add(bit, x5.add(bias).compare(GT, cut));
      e6 = e6.add(bit, x6.add(bias).compare(GT, cut));
      e7 = e7.add(bit, x7.add(bias).compare(GT, cut));
    }
    EXACT_BYTES.cast(e0).intoArray(exits, 0);
    EXACT_BYTES.cast(e1).intoArray(exits, LANES);
    EXACT_BYTES.cast(e2).intoArray(exits, 2 * LANES);
    EXACT_BYTES.cast(e3).intoArray(exits, 3 * LANES);
    EXACT_BYTES.cast(e4).intoArray(exits, 4 * LANES);
    EXACT_BYTES.cast(e5).intoArray(exits, 5 * LANES);
    EXACT_BYTES.cast(e6).intoArray(exits, 6 * LANES);
    EXACT_BYTES.cast(e7).intoArray(exits, 7 * LANES);
  }
}
