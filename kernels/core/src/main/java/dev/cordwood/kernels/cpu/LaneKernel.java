package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.LaneTests.PAGE;
import static dev.cordwood.kernels.cpu.LaneTests.PAGE_IS_PAIR;
import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.stream.Gatherers;
import jdk.incubator.vector.ByteVector;

/// Runs a different tree in each byte lane, through all its splits from left to right.
///
/// A lane holds the leftmost leaf that no split so far has ruled out. Split `s` lies between leaves
/// `s` and `s + 1`, and a row that goes right there cannot end in its left subtree. So a lane that
/// holds that subtree's first leaf, or a later one, moves to `s + 1`. In this order a step loads
/// three vectors where a [Sweep] would load four, and loads are what bounds it. Each further page
/// of columns costs a permute in every step.
final class LaneKernel implements Lanes {
  private static final int LANES = BYTES.length();

  // The vectors of one move, which is one step of one vector of trees. With one page of columns,
  // the last is left out.
  private static final long PLACE = 0;
  private static final long CUT = LANES;
  private static final long FIRST = 2L * LANES;
  private static final long PAGE_NUMBER = 3L * LANES;

  private static final long MOVE = 3L * LANES;

  /// Lanes hold leaf numbers plus this, so that a signed compare orders them.
  private static final byte LEAF_ZERO = Byte.MIN_VALUE;

  /// The moves of one vector of trees. With one page, two vectors take turns where there are two,
  /// so that neither waits for its own last result.
  private record Group(MemorySegment moves, int steps, boolean isPair) {}

  private final int pageCount;
  private final long moveBytes;
  private final Group[] groups;

  /// Takes the longest sweeps first.
  LaneKernel(List<Sweep> sweeps, int columnCount) {
    pageCount = LaneTests.pageCount(columnCount);
    moveBytes = pageCount > 1 ? MOVE + LANES : MOVE;
    groups =
        sweeps.stream()
            .gather(Gatherers.windowFixed(pageCount > 1 ? LANES : 2 * LANES))
            .map(this::group)
            .toArray(Group[]::new);
  }

  @Override
  public void run(byte[] columns, byte[] exits) {
    int firstTree = 0;
    for (Group group : groups) {
      if (group.isPair) {
        sweepTwo(group.moves, group.steps, columns, exits, firstTree);
      } else {
        sweepOne(group.moves, group.steps, moveBytes, pageCount, columns, exits, firstTree);
      }
      firstTree += group.isPair ? 2 * LANES : LANES;
    }
  }

  private Group group(List<Sweep> sweeps) {
    int steps = sweeps.getFirst().steps();
    long stride = Math.ceilDiv(sweeps.size(), LANES) * moveBytes;
    MemorySegment moves = Aligned.allocate(steps * stride);
    for (int tree = 0; tree < sweeps.size(); tree++) {
      Sweep sweep = sweeps.get(tree);
      long lane = tree / LANES * moveBytes + tree % LANES;
      for (int step = 0; step < steps; step++) {
        if (step < sweep.steps()) {
          int split = (sweep.nexts[step] & 0xFF) - 1;
          put(moves, lane + split * stride, sweep.tests[step], sweep.firsts[step]);
        } else {
          put(moves, lane + step * stride, ByteTest.ALWAYS_LEFT, 0);
        }
      }
    }
    return new Group(moves, steps, sweeps.size() > LANES);
  }

  private void put(MemorySegment moves, long at, int test, int firstLeaf) {
    moves.set(ValueLayout.JAVA_BYTE, at + PLACE, LaneTests.place(test));
    moves.set(ValueLayout.JAVA_BYTE, at + CUT, ByteTest.cut(test));
    moves.set(ValueLayout.JAVA_BYTE, at + FIRST, (byte) (firstLeaf + LEAF_ZERO));
    if (pageCount > 1) {
      moves.set(ValueLayout.JAVA_BYTE, at + PAGE_NUMBER, LaneTests.page(test));
    }
  }

  private static void sweepTwo(
      MemorySegment group, int steps, byte[] columns, byte[] exits, int firstTree) {
    MemorySegment moves = Aligned.exact(group);
    ByteVector low = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector high = ByteVector.fromArray(BYTES, columns, LANES);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    ByteVector leafZero = ByteVector.broadcast(BYTES, LEAF_ZERO);
    ByteVector next = leafZero;
    ByteVector exit = leafZero;
    ByteVector other = leafZero;
    for (long at = 0, end = 2 * MOVE * steps; at != end; at += 2 * MOVE) {
      next = one.add(next);
      ByteVector place = ByteVector.fromMemorySegment(BYTES, moves, at + PLACE, ORDER);
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      ByteVector first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      ByteVector x = PAGE_IS_PAIR ? place.selectFrom(low, high) : place.selectFrom(low);
      exit =
          exit.blend(
              next, first.compare(LE, exit, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
      place = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + PLACE, ORDER);
      cut = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + CUT, ORDER);
      first = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + FIRST, ORDER);
      x = PAGE_IS_PAIR ? place.selectFrom(low, high) : place.selectFrom(low);
      other =
          other.blend(
              next, first.compare(LE, other, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
    }
    exit.lanewise(XOR, leafZero).intoArray(exits, firstTree);
    other.lanewise(XOR, leafZero).intoArray(exits, firstTree + LANES);
  }

  private static void sweepOne(
      MemorySegment group,
      int steps,
      long moveBytes,
      int pageCount,
      byte[] columns,
      byte[] exits,
      int firstTree) {
    MemorySegment moves = Aligned.exact(group);
    ByteVector low = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector high = ByteVector.fromArray(BYTES, columns, LANES);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    ByteVector leafZero = ByteVector.broadcast(BYTES, LEAF_ZERO);
    ByteVector next = leafZero;
    ByteVector exit = leafZero;
    for (int step = 0; step < steps; step++) {
      long at = step * moveBytes;
      next = one.add(next);
      ByteVector place = ByteVector.fromMemorySegment(BYTES, moves, at + PLACE, ORDER);
      ByteVector x = PAGE_IS_PAIR ? place.selectFrom(low, high) : place.selectFrom(low);
      if (pageCount > 1) {
        ByteVector pageOfLane = ByteVector.fromMemorySegment(BYTES, moves, at + PAGE_NUMBER, ORDER);
        for (int page = 1; page < pageCount; page++) {
          ByteVector start = ByteVector.fromArray(BYTES, columns, page * PAGE);
          ByteVector picked =
              PAGE_IS_PAIR
                  ? place.selectFrom(
                      start, ByteVector.fromArray(BYTES, columns, page * PAGE + LANES))
                  : place.selectFrom(start);
          x = x.blend(picked, pageOfLane.eq((byte) page));
        }
      }
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      ByteVector first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      exit =
          exit.blend(
              next, first.compare(LE, exit, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
    }
    exit.lanewise(XOR, leafZero).intoArray(exits, firstTree);
  }
}
