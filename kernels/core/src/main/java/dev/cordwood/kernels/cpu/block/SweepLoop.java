package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import jdk.incubator.vector.ByteVector;

/// The vector code of the [SweepKernel]: an add, two compares and a blend for each step and vector.
///
/// A step must wait for the one before, so eight vectors of rows stay in registers to fill the
/// wait. They are spelled out because the compiler boxes vectors that sit in an array or cross a
/// call.
final class SweepLoop {
  private static final int LANES = BYTES.length();

  private SweepLoop() {}

  static void run(Sweep sweep, byte[] columns, byte[] exits) {
    int[] tests = sweep.tests;
    byte[] firsts = sweep.firsts;
    byte[] nexts = sweep.nexts;
    ByteVector e0 = ByteVector.zero(BYTES);
    ByteVector e1 = e0;
    ByteVector e2 = e0;
    ByteVector e3 = e0;
    ByteVector e4 = e0;
    ByteVector e5 = e0;
    ByteVector e6 = e0;
    ByteVector e7 = e0;
    for (int step = 0; step < tests.length; step++) {
      int at = ByteSplit.column(tests[step]) * VectorSupport.BLOCK_ROWS;
      ByteVector bias = ByteVector.broadcast(BYTES, ByteSplit.bias(tests[step]));
      ByteVector cut = ByteVector.broadcast(BYTES, ByteSplit.cut(tests[step]));
      ByteVector first = ByteVector.broadcast(BYTES, firsts[step]);
      ByteVector next = ByteVector.broadcast(BYTES, nexts[step]);
      // Loading the last right after the first lets the compiler drop the bounds checks between.
      ByteVector x0 = ByteVector.fromArray(BYTES, columns, at);
      ByteVector x7 = ByteVector.fromArray(BYTES, columns, at + 7 * LANES);
      ByteVector x1 = ByteVector.fromArray(BYTES, columns, at + LANES);
      ByteVector x2 = ByteVector.fromArray(BYTES, columns, at + 2 * LANES);
      ByteVector x3 = ByteVector.fromArray(BYTES, columns, at + 3 * LANES);
      ByteVector x4 = ByteVector.fromArray(BYTES, columns, at + 4 * LANES);
      ByteVector x5 = ByteVector.fromArray(BYTES, columns, at + 5 * LANES);
      ByteVector x6 = ByteVector.fromArray(BYTES, columns, at + 6 * LANES);
      e0 = e0.blend(next, first.compare(EQ, e0, x0.add(bias).compare(GT, cut)));
      e1 = e1.blend(next, first.compare(EQ, e1, x1.add(bias).compare(GT, cut)));
      e2 = e2.blend(next, first.compare(EQ, e2, x2.add(bias).compare(GT, cut)));
      e3 = e3.blend(next, first.compare(EQ, e3, x3.add(bias).compare(GT, cut)));
      e4 = e4.blend(next, first.compare(EQ, e4, x4.add(bias).compare(GT, cut)));
      e5 = e5.blend(next, first.compare(EQ, e5, x5.add(bias).compare(GT, cut)));
      e6 = e6.blend(next, first.compare(EQ, e6, x6.add(bias).compare(GT, cut)));
      e7 = e7.blend(next, first.compare(EQ, e7, x7.add(bias).compare(GT, cut)));
    }
    // The cast tells the compiler the vector's exact class. It would otherwise
    // ask intoArray's type profile, which all code shares, and box the vector throughout the loop.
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
