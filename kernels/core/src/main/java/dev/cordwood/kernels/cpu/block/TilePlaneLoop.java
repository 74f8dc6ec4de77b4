package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.cpu.AlignedMemory;
import dev.cordwood.kernels.cpu.VectorSupport;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;

/// Turns a block's byte columns into its [TilePlanes].
final class TilePlaneLoop {
  private static final int LANES = BYTES.length();

  private TilePlaneLoop() {}

  static void fill(TilePlanes.Run[] runs, byte[] columns, MemorySegment planes) {
    for (TilePlanes.Run run : runs) {
      fillHalf(run, columns, planes, 0);
      fillHalf(run, columns, planes, 4);
    }
  }

  /// Sets four bits of each byte. With all eight, the JIT would box the vectors.
  private static void fillHalf(
      TilePlanes.Run run, byte[] columns, MemorySegment memory, int firstBit) {
    MemorySegment planes = AlignedMemory.exact(memory);
    int at = run.column() * VectorSupport.BLOCK_ROWS + firstBit * LANES;
    ByteVector x0 = ByteVector.fromArray(BYTES, columns, at).and(run.mask()).add(run.bias());
    ByteVector x1 =
        ByteVector.fromArray(BYTES, columns, at + LANES).and(run.mask()).add(run.bias());
    ByteVector x2 =
        ByteVector.fromArray(BYTES, columns, at + 2 * LANES).and(run.mask()).add(run.bias());
    ByteVector x3 =
        ByteVector.fromArray(BYTES, columns, at + 3 * LANES).and(run.mask()).add(run.bias());
    long to = (long) run.start() * LANES;
    for (byte each : run.cuts()) {
      ByteVector cut = ByteVector.broadcast(BYTES, each);
      ByteVector.fromMemorySegment(BYTES, planes, to, ORDER)
          .and((byte) ((1 << firstBit) - 1))
          .add((byte) (1 << firstBit), x0.compare(GT, cut))
          .add((byte) (2 << firstBit), x1.compare(GT, cut))
          .add((byte) (4 << firstBit), x2.compare(GT, cut))
          .add((byte) (8 << firstBit), x3.compare(GT, cut))
          .intoMemorySegment(planes, to, ORDER);
      to += LANES;
    }
  }
}
