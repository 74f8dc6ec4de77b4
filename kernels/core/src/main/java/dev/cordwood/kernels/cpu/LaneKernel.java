package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.LaneTests.PAGE;
import static dev.cordwood.kernels.cpu.LaneTests.PAGE_IS_PAIR;
import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.OR;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.stream.Gatherers;
import jdk.incubator.vector.ByteVector;

/// Runs a different tree's [Sweep] in each byte lane. Its time goes to loading four vectors for
/// each step, and each further page of columns costs a permute in every step.
final class LaneKernel implements Lanes {
  private static final int LANES = BYTES.length();

  // The vectors of one move, which is one step of one vector of trees.
  private static final long PLACE = 0;
  private static final long CUT = LANES;
  private static final long FIRST = 2L * LANES;
  private static final long NEXT = 3L * LANES;
  private static final long PAGE_NUMBER = 4L * LANES;

  /// With one page, two vectors of trees take turns, so that neither waits for its own last result.
  private static final long TWO_MOVES = 8L * LANES;

  private static final long PAGED_MOVE = 5L * LANES;

  private final int pageCount;

  /// The moves of each vector of trees, or of each two.
  private final MemorySegment[] groups;

  /// Takes the longest sweeps first. Lanes with nothing to do keep zeros, which move 0 to 0.
  LaneKernel(List<Sweep> sweeps, int columnCount) {
    pageCount = LaneTests.pageCount(columnCount);
    groups =
        sweeps.stream()
            .gather(Gatherers.windowFixed(pageCount > 1 ? LANES : 2 * LANES))
            .map(this::moves)
            .toArray(MemorySegment[]::new);
  }

  @Override
  public void run(byte[] columns, byte[] exits) {
    for (int group = 0; group < groups.length; group++) {
      if (pageCount > 1) {
        sweepPages(groups[group], pageCount, columns, exits, group * LANES);
      } else {
        sweepTwo(groups[group], columns, exits, 2 * group * LANES);
      }
    }
  }

  private MemorySegment moves(List<Sweep> sweeps) {
    long stride = pageCount > 1 ? PAGED_MOVE : TWO_MOVES;
    MemorySegment moves = Aligned.allocate(sweeps.getFirst().steps() * stride);
    for (int tree = 0; tree < sweeps.size(); tree++) {
      Sweep sweep = sweeps.get(tree);
      long at = tree / LANES * (TWO_MOVES / 2) + tree % LANES;
      for (int step = 0; step < sweep.steps(); step++, at += stride) {
        moves.set(ValueLayout.JAVA_BYTE, at + PLACE, LaneTests.place(sweep.tests[step]));
        moves.set(ValueLayout.JAVA_BYTE, at + CUT, ByteTest.cut(sweep.tests[step]));
        moves.set(ValueLayout.JAVA_BYTE, at + FIRST, sweep.firsts[step]);
        moves.set(ValueLayout.JAVA_BYTE, at + NEXT, sweep.nexts[step]);
        if (pageCount > 1) {
          moves.set(ValueLayout.JAVA_BYTE, at + PAGE_NUMBER, LaneTests.page(sweep.tests[step]));
        }
      }
    }
    return moves;
  }

  private static void sweepTwo(MemorySegment group, byte[] columns, byte[] exits, int firstTree) {
    MemorySegment moves = Aligned.exact(group);
    ByteVector low = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector high = ByteVector.fromArray(BYTES, columns, LANES);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    ByteVector exit = zero;
    ByteVector other = zero;
    for (int step = 0, steps = (int) (moves.byteSize() / TWO_MOVES); step < steps; step++) {
      long at = step * TWO_MOVES;
      ByteVector place = ByteVector.fromMemorySegment(BYTES, moves, at + PLACE, ORDER);
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      ByteVector first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      ByteVector next = ByteVector.fromMemorySegment(BYTES, moves, at + NEXT, ORDER);
      ByteVector x = PAGE_IS_PAIR ? place.selectFrom(low, high) : place.selectFrom(low);
      exit =
          exit.blend(
              next, first.compare(EQ, exit, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));

      at += TWO_MOVES / 2;
      place = ByteVector.fromMemorySegment(BYTES, moves, at + PLACE, ORDER);
      cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      next = ByteVector.fromMemorySegment(BYTES, moves, at + NEXT, ORDER);
      x = PAGE_IS_PAIR ? place.selectFrom(low, high) : place.selectFrom(low);
      other =
          other.blend(
              next, first.compare(EQ, other, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
    }
    // See SweepKernel for the OR.
    exit.lanewise(OR, exit).intoArray(exits, firstTree);
    other.lanewise(OR, other).intoArray(exits, firstTree + LANES);
  }

  private static void sweepPages(
      MemorySegment group, int pageCount, byte[] columns, byte[] exits, int firstTree) {
    MemorySegment moves = Aligned.exact(group);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector exit = zero;
    for (int step = 0, steps = (int) (moves.byteSize() / PAGED_MOVE); step < steps; step++) {
      long at = step * PAGED_MOVE;
      ByteVector place = ByteVector.fromMemorySegment(BYTES, moves, at + PLACE, ORDER);
      ByteVector pageOfLane = ByteVector.fromMemorySegment(BYTES, moves, at + PAGE_NUMBER, ORDER);
      ByteVector x = zero;
      for (int page = 0; page < pageCount; page++) {
        ByteVector low = ByteVector.fromArray(BYTES, columns, page * PAGE);
        ByteVector picked =
            PAGE_IS_PAIR
                ? place.selectFrom(low, ByteVector.fromArray(BYTES, columns, page * PAGE + LANES))
                : place.selectFrom(low);
        x = x.blend(picked, pageOfLane.eq((byte) page));
      }
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      ByteVector first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      ByteVector next = ByteVector.fromMemorySegment(BYTES, moves, at + NEXT, ORDER);
      exit =
          exit.blend(
              next,
              first.compare(EQ, exit, x.sub((byte) 1, zero.compare(GT, place)).compare(GT, cut)));
    }
    exit.lanewise(OR, exit).intoArray(exits, firstTree);
  }
}
