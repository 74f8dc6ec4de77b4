package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.block.StripKernel.Steps.LEAF_ZERO;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.cordwood.kernels.cpu.block.StripKernel.Steps;
import jdk.incubator.vector.ByteVector;

/// The vector code of the [StripKernel], for one vector of rows and for two.
final class StripLoops {
  private static final int LANES = BYTES.length();

  private StripLoops() {}

  static void sweepOne(Steps steps, byte[] columns, byte[] exits) {
    int[] starts = steps.starts;
    byte[] cuts = steps.cuts;
    byte[] masks = steps.masks;
    byte[] firsts = steps.firsts;
    ByteVector minusOne = ByteVector.broadcast(BYTES, (byte) -1);
    ByteVector none = ByteVector.broadcast(BYTES, Byte.MAX_VALUE);
    ByteVector leaf = ByteVector.broadcast(BYTES, (byte) (starts.length + LEAF_ZERO));
    ByteVector ruledOut = none;
    ByteVector exit = leaf;
    for (int step = 0; step < starts.length; step++) {
      ByteVector x = ByteVector.fromArray(BYTES, columns, starts[step]);
      if (masks.length > 0) {
        x = x.lanewise(AND, ByteVector.broadcast(BYTES, masks[step]));
      }
      ByteVector cut = ByteVector.broadcast(BYTES, cuts[step]);
      ByteVector first = ByteVector.broadcast(BYTES, firsts[step]);
      leaf = minusOne.lanewise(ADD, leaf);
      ruledOut = ruledOut.lanewise(MIN, first, cut.compare(LT, x));
      exit = exit.blend(leaf, leaf.compare(LT, ruledOut));
    }
    ByteVector.broadcast(BYTES, LEAF_ZERO).lanewise(XOR, exit).intoArray(exits, 0);
  }

  static void sweepTwo(Steps steps, byte[] columns, byte[] exits) {
    int[] starts = steps.starts;
    byte[] cuts = steps.cuts;
    byte[] masks = steps.masks;
    byte[] firsts = steps.firsts;
    ByteVector minusOne = ByteVector.broadcast(BYTES, (byte) -1);
    ByteVector none = ByteVector.broadcast(BYTES, Byte.MAX_VALUE);
    ByteVector leaf = ByteVector.broadcast(BYTES, (byte) (starts.length + LEAF_ZERO));
    ByteVector ruledOut0 = none;
    ByteVector ruledOut1 = none;
    ByteVector exit0 = leaf;
    ByteVector exit1 = leaf;
    for (int step = 0; step < starts.length; step++) {
      ByteVector x0 = ByteVector.fromArray(BYTES, columns, starts[step]);
      ByteVector x1 = ByteVector.fromArray(BYTES, columns, starts[step] + LANES);
      if (masks.length > 0) {
        ByteVector mask = ByteVector.broadcast(BYTES, masks[step]);
        x0 = x0.lanewise(AND, mask);
        x1 = x1.lanewise(AND, mask);
      }
      ByteVector cut = ByteVector.broadcast(BYTES, cuts[step]);
      ByteVector first = ByteVector.broadcast(BYTES, firsts[step]);
      leaf = minusOne.lanewise(ADD, leaf);
      ruledOut0 = ruledOut0.lanewise(MIN, first, cut.compare(LT, x0));
      ruledOut1 = ruledOut1.lanewise(MIN, first, cut.compare(LT, x1));
      exit0 = exit0.blend(leaf, leaf.compare(LT, ruledOut0));
      exit1 = exit1.blend(leaf, leaf.compare(LT, ruledOut1));
    }
    ByteVector leafZero = ByteVector.broadcast(BYTES, LEAF_ZERO);
    EXACT_BYTES.cast(leafZero.lanewise(XOR, exit0)).intoArray(exits, 0);
    EXACT_BYTES.cast(leafZero.lanewise(XOR, exit1)).intoArray(exits, LANES);
  }
}
