package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_INTS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.AlignedMemory;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.IntVector;

/// The vector code of the [TilesKernel]. One instance is one call's scratch memory.
final class TileLoops {
  private static final long VECTOR = INTS.vectorByteSize();

  /// After the planes of the rows that reach each tile come the eight of their paths' bits.
  private static final long PATH = Tiles.REACH_PLANES * VECTOR;

  /// Sized by the number of planes.
  static final Scratch.Slot<TileLoops> SLOT = new Scratch.Slot<>(VECTOR, TileLoops::new);

  private final MemorySegment planes;
  private final MemorySegment scratch;

  /// The layers of the last tree. The planes of the path above those are empty.
  private int lastLayers;

  private TileLoops(int planeCount) {
    this.planes = AlignedMemory.allocate(planeCount * VECTOR);
    this.scratch = AlignedMemory.allocate(PATH + Byte.SIZE * VECTOR);
    planes.asSlice(TilePlanes.ONES * VECTOR, VECTOR).fill((byte) -1);
    scratch.asSlice(0, VECTOR).fill((byte) -1);
  }

  void setBlock(TilePlanes.Run[] runs, byte[] columns) {
    TilePlaneLoop.fill(runs, columns, planes);
  }

  /// Writes each row's path as a byte, with the first turn in the highest of its bits.
  void run(Tiles tiles, byte[] paths) {
    int layers = tiles.layerEnds.length;
    for (int layer = 0, from = 0; layer < layers; layer++) {
      long bits = PATH + 2 * VECTOR * (layers - 1 - layer);
      int to = tiles.layerEnds[layer];
      if (layer < layers - 1) {
        divide(tiles.fields, from, to, planes, scratch, bits);
      } else {
        finish(tiles.fields, from, to, planes, scratch, bits);
      }
      from = to;
    }
    for (int unused = 2 * layers; unused < 2 * lastLayers; unused++) {
      clear(scratch, PATH + unused * VECTOR);
    }
    lastLayers = layers;
    spread(scratch, paths, 0);
    spread(scratch, paths, 1);
  }

  /// One layer: two planes of the path, and the rows that reach each tile of the next layer. The
  /// `!=` keeps the JIT from splitting so short a loop in three.
  private static void divide(
      char[] fields, int from, int to, MemorySegment tests, MemorySegment memory, long bits) {
    MemorySegment planes = AlignedMemory.exact(tests);
    MemorySegment scratch = AlignedMemory.exact(memory);
    IntVector first = IntVector.zero(INTS);
    IntVector second = first;
    long below = Tiles.firstReachBelow(from) * VECTOR;
    for (int at = from; at != to; at += Tiles.FIELDS, below += 4 * VECTOR) {
      IntVector here =
          IntVector.fromMemorySegment(INTS, scratch, fields[at + Tiles.REACH] * VECTOR, ORDER);
      IntVector right =
          here.and(
              IntVector.fromMemorySegment(INTS, planes, fields[at + Tiles.TOP] * VECTOR, ORDER)
                  .and(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.TOP + 1] * VECTOR, ORDER))
                  .or(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.TOP + 1] * VECTOR + VECTOR, ORDER)));
      IntVector left = here.lanewise(XOR, right);
      IntVector leftRight =
          left.and(
              IntVector.fromMemorySegment(INTS, planes, fields[at + Tiles.LEFT] * VECTOR, ORDER)
                  .and(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.LEFT + 1] * VECTOR, ORDER))
                  .or(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.LEFT + 1] * VECTOR + VECTOR, ORDER)));
      IntVector rightRight =
          right.and(
              IntVector.fromMemorySegment(INTS, planes, fields[at + Tiles.RIGHT] * VECTOR, ORDER)
                  .and(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.RIGHT + 1] * VECTOR, ORDER))
                  .or(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.RIGHT + 1] * VECTOR + VECTOR, ORDER)));
      left.lanewise(XOR, leftRight).intoMemorySegment(scratch, below, ORDER);
      leftRight.intoMemorySegment(scratch, below + VECTOR, ORDER);
      right.lanewise(XOR, rightRight).intoMemorySegment(scratch, below + 2 * VECTOR, ORDER);
      rightRight.intoMemorySegment(scratch, below + 3 * VECTOR, ORDER);
      first = first.or(right);
      second = second.or(leftRight.or(rightRight));
    }
    // The first round of the transposition; see spread.
    IntVector change = second.lanewise(LSHR, 1).lanewise(XOR, first).and(0x55555555);
    EXACT_INTS
        .cast(change.lanewise(LSHL, 1).lanewise(XOR, second))
        .intoMemorySegment(scratch, bits, ORDER);
    EXACT_INTS.cast(change.lanewise(XOR, first)).intoMemorySegment(scratch, bits + VECTOR, ORDER);
  }

  /// The last layer, which holds three quarters of a full tree and has no rows to pass on.
  private static void finish(
      char[] fields, int from, int to, MemorySegment tests, MemorySegment memory, long bits) {
    MemorySegment planes = AlignedMemory.exact(tests);
    MemorySegment scratch = AlignedMemory.exact(memory);
    IntVector first = IntVector.zero(INTS);
    IntVector second = first;
    for (int at = from; at != to; at += Tiles.FIELDS) {
      IntVector here =
          IntVector.fromMemorySegment(INTS, scratch, fields[at + Tiles.REACH] * VECTOR, ORDER);
      IntVector right =
          here.and(
              IntVector.fromMemorySegment(INTS, planes, fields[at + Tiles.TOP] * VECTOR, ORDER)
                  .and(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.TOP + 1] * VECTOR, ORDER))
                  .or(
                      IntVector.fromMemorySegment(
                          INTS, planes, fields[at + Tiles.TOP + 1] * VECTOR + VECTOR, ORDER)));
      first = first.or(right);
      second =
          second.or(
              here.lanewise(XOR, right)
                  .and(
                      IntVector.fromMemorySegment(
                              INTS, planes, fields[at + Tiles.LEFT] * VECTOR, ORDER)
                          .and(
                              IntVector.fromMemorySegment(
                                  INTS, planes, fields[at + Tiles.LEFT + 1] * VECTOR, ORDER))
                          .or(
                              IntVector.fromMemorySegment(
                                  INTS,
                                  planes,
                                  fields[at + Tiles.LEFT + 1] * VECTOR + VECTOR,
                                  ORDER)))
                  .or(
                      right.and(
                          IntVector.fromMemorySegment(
                                  INTS, planes, fields[at + Tiles.RIGHT] * VECTOR, ORDER)
                              .and(
                                  IntVector.fromMemorySegment(
                                      INTS, planes, fields[at + Tiles.RIGHT + 1] * VECTOR, ORDER))
                              .or(
                                  IntVector.fromMemorySegment(
                                      INTS,
                                      planes,
                                      fields[at + Tiles.RIGHT + 1] * VECTOR + VECTOR,
                                      ORDER)))));
    }
    IntVector change = second.lanewise(LSHR, 1).lanewise(XOR, first).and(0x55555555);
    EXACT_INTS
        .cast(change.lanewise(LSHL, 1).lanewise(XOR, second))
        .intoMemorySegment(scratch, bits, ORDER);
    EXACT_INTS.cast(change.lanewise(XOR, first)).intoMemorySegment(scratch, bits + VECTOR, ORDER);
  }

  private static void clear(MemorySegment scratch, long at) {
    IntVector.zero(INTS).intoMemorySegment(AlignedMemory.exact(scratch), at, ORDER);
  }

  /// Eight planes become eight vectors of bytes by transposing each 8 x 8 square of bits, in three
  /// rounds that swap single bits, pairs and nibbles. Each layer has done the first for its own two
  /// planes. This does the other two, for the even or the odd planes.
  private static void spread(MemorySegment memory, byte[] paths, int first) {
    MemorySegment scratch = AlignedMemory.exact(memory);
    long at = PATH + first * VECTOR;
    IntVector a = IntVector.fromMemorySegment(INTS, scratch, at, ORDER);
    IntVector b = IntVector.fromMemorySegment(INTS, scratch, at + 2 * VECTOR, ORDER);
    IntVector c = IntVector.fromMemorySegment(INTS, scratch, at + 4 * VECTOR, ORDER);
    IntVector d = IntVector.fromMemorySegment(INTS, scratch, at + 6 * VECTOR, ORDER);
    IntVector change = a.lanewise(LSHR, 2).lanewise(XOR, b).and(0x33333333);
    a = a.lanewise(XOR, change.lanewise(LSHL, 2));
    b = b.lanewise(XOR, change);
    change = c.lanewise(LSHR, 2).lanewise(XOR, d).and(0x33333333);
    c = c.lanewise(XOR, change.lanewise(LSHL, 2));
    d = d.lanewise(XOR, change);
    int lanes = (int) VECTOR;
    change = a.lanewise(LSHR, 4).lanewise(XOR, c).and(0x0F0F0F0F);
    EXACT_BYTES
        .cast(a.lanewise(XOR, change.lanewise(LSHL, 4)).reinterpretAsBytes())
        .intoArray(paths, first * lanes);
    EXACT_BYTES
        .cast(c.lanewise(XOR, change).reinterpretAsBytes())
        .intoArray(paths, (first + 4) * lanes);
    change = b.lanewise(LSHR, 4).lanewise(XOR, d).and(0x0F0F0F0F);
    EXACT_BYTES
        .cast(b.lanewise(XOR, change.lanewise(LSHL, 4)).reinterpretAsBytes())
        .intoArray(paths, (first + 2) * lanes);
    EXACT_BYTES
        .cast(d.lanewise(XOR, change).reinterpretAsBytes())
        .intoArray(paths, (first + 6) * lanes);
  }
}
