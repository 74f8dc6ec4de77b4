package dev.cordwood.kernels.cpu.row;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static dev.cordwood.kernels.cpu.VectorPlatform.BYTE_WRAP;
import static dev.cordwood.kernels.cpu.VectorPlatform.PAIRS;
import static dev.cordwood.kernels.cpu.row.ColumnPages.PAGE;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.AlignedMemory;
import dev.cordwood.kernels.cpu.Groups;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.cpu.row.LanesKernel.Reading;
import dev.cordwood.kernels.layout.TreeShape;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.ByteVector;
import org.jspecify.annotations.Nullable;

/// The tables and vector code of the [LanesKernel]. Loads bound it: a step takes three vectors,
/// where taking parents first would need four. Each further page of columns costs a permute in
/// every step.
final class LaneLoops implements LaneCode {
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
  ///
  /// @param firstTurn where its [LeftTurns] start. Each vector of them has eight steps, a bit each.
  private record Group(MemorySegment moves, int steps, boolean isPair, int firstTurn) {}

  private static final byte[] NO_TURNS = {};

  private final int pageCount;
  private final long moveBytes;
  private final Group[] groups;
  private final @Nullable LeftTurns leftTurns;

  /// With [LeftTurns], the first column of a category split.
  private final int turnColumn;

  /// Takes the largest trees first.
  LaneLoops(RankedForest forest, List<TreeShape> trees) {
    Reading reading = Reading.of(forest);
    pageCount = ColumnPages.count(reading.columnCount());
    moveBytes = pageCount > 1 ? MOVE + LANES : MOVE;
    turnColumn = reading.byTurns() ? reading.columnCount() - 1 : Integer.MAX_VALUE;
    List<List<TreeShape>> members =
        Groups.of(trees, pageCount > 1 || reading.byTurns() ? LANES : 2 * LANES).toList();
    int turnBytes = reading.byTurns() ? members.stream().mapToInt(LaneLoops::turnBytes).sum() : 0;
    int[] columnByPlace = new int[turnBytes * Byte.SIZE];
    Arrays.fill(columnByPlace, -1);
    groups = new Group[members.size()];
    for (int i = 0, firstTurn = 0; i < groups.length; firstTurn += turnBytes(members.get(i++))) {
      groups[i] = group(forest, members.get(i), firstTurn, columnByPlace);
    }
    leftTurns =
        reading.byTurns()
            ? new LeftTurns(forest.columns.channels().categorical(), columnByPlace)
            : null;
  }

  @Override
  public void run(Rows rows, int row, byte[] columns, byte[] exits, Scratch scratch) {
    byte[] turns = NO_TURNS;
    if (leftTurns != null) {
      turns = leftTurns.of(rows, row, scratch);
    }
    int firstTree = 0;
    for (Group group : groups) {
      if (group.isPair) {
        sweepTwo(group.moves, group.steps, columns, exits, firstTree);
      } else {
        sweepOne(group, moveBytes, pageCount, columns, turns, exits, firstTree);
      }
      firstTree += group.isPair ? 2 * LANES : LANES;
    }
  }

  private static int turnBytes(List<TreeShape> trees) {
    return Math.ceilDiv(trees.getFirst().splitCount(), Byte.SIZE) * LANES;
  }

  private Group group(
      RankedForest forest, List<TreeShape> trees, int firstTurn, int[] columnByPlace) {
    int steps = trees.getFirst().splitCount();
    long stride = Math.ceilDiv(trees.size(), LANES) * moveBytes;
    MemorySegment moves = AlignedMemory.allocate(steps * stride);
    for (int index = 0; index < trees.size(); index++) {
      TreeShape tree = trees.get(index);
      long lane = index / LANES * moveBytes + index % LANES;
      for (int at = 0; at < tree.size(); at++) {
        if (!tree.isLeaf(at)) {
          int step = tree.firstLeaf(tree.right(at)) - 1;
          int test = forest.test(tree, at);
          if (ByteSplit.column(test) >= turnColumn) {
            int turnByte = firstTurn + step / Byte.SIZE * LANES + index;
            columnByPlace[turnByte * Byte.SIZE + step % Byte.SIZE] = ByteSplit.column(test);
            test = ByteSplit.rightUnlessMissing(turnColumn);
          }
          put(moves, lane + step * stride, test, tree.firstLeaf(at));
        }
      }
      for (int step = tree.splitCount(); step < steps; step++) {
        put(moves, lane + step * stride, ByteSplit.ALWAYS_LEFT, 0);
      }
    }
    return new Group(moves, steps, trees.size() > LANES, firstTurn);
  }

  private void put(MemorySegment moves, long at, int test, int firstLeaf) {
    moves.set(ValueLayout.JAVA_BYTE, at + PLACE, ColumnPages.place(test));
    moves.set(ValueLayout.JAVA_BYTE, at + CUT, ByteSplit.cut(test));
    moves.set(ValueLayout.JAVA_BYTE, at + FIRST, (byte) (firstLeaf + LEAF_ZERO));
    if (pageCount > 1) {
      moves.set(ValueLayout.JAVA_BYTE, at + PAGE_NUMBER, ColumnPages.page(test));
    }
  }

  private static void sweepTwo(
      MemorySegment group, int steps, byte[] columns, byte[] exits, int firstTree) {
    MemorySegment moves = AlignedMemory.exact(group);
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
      ByteVector x = PAIRS ? place.selectFrom(low, high) : place.and(BYTE_WRAP).selectFrom(low);
      exit =
          exit.blend(
              next, first.compare(LE, exit, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
      place = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + PLACE, ORDER);
      cut = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + CUT, ORDER);
      first = ByteVector.fromMemorySegment(BYTES, moves, at + MOVE + FIRST, ORDER);
      x = PAIRS ? place.selectFrom(low, high) : place.and(BYTE_WRAP).selectFrom(low);
      other =
          other.blend(
              next, first.compare(LE, other, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
    }
    EXACT_BYTES.cast(exit.lanewise(XOR, leafZero)).intoArray(exits, firstTree);
    EXACT_BYTES.cast(other.lanewise(XOR, leafZero)).intoArray(exits, firstTree + LANES);
  }

  private static void sweepOne(
      Group group,
      long moveBytes,
      int pageCount,
      byte[] columns,
      byte[] turns,
      byte[] exits,
      int firstTree) {
    MemorySegment moves = AlignedMemory.exact(group.moves);
    int steps = group.steps;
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
      ByteVector x = PAIRS ? place.selectFrom(low, high) : place.and(BYTE_WRAP).selectFrom(low);
      if (pageCount > 1) {
        ByteVector pageOfLane = ByteVector.fromMemorySegment(BYTES, moves, at + PAGE_NUMBER, ORDER);
        for (int page = 1; page < pageCount; page++) {
          ByteVector start = ByteVector.fromArray(BYTES, columns, page * PAGE);
          ByteVector picked =
              PAIRS
                  ? place.selectFrom(
                      start, ByteVector.fromArray(BYTES, columns, page * PAGE + LANES))
                  : place.and(BYTE_WRAP).selectFrom(start);
          x = x.blend(picked, pageOfLane.eq((byte) page));
        }
      }
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, moves, at + CUT, ORDER);
      if (turns.length > 0) {
        ByteVector eight =
            ByteVector.fromArray(BYTES, turns, group.firstTurn + (step >> 3) * LANES);
        ByteVector bit = ByteVector.broadcast(BYTES, (byte) (1 << (step & 7)));
        cut = cut.blend(Byte.MAX_VALUE, bit.compare(EQ, eight.lanewise(AND, bit)));
      }
      ByteVector first = ByteVector.fromMemorySegment(BYTES, moves, at + FIRST, ORDER);
      exit =
          exit.blend(
              next, first.compare(LE, exit, x.sub(one, zero.compare(GT, place)).compare(GT, cut)));
    }
    EXACT_BYTES.cast(exit.lanewise(XOR, leafZero)).intoArray(exits, firstTree);
  }
}
