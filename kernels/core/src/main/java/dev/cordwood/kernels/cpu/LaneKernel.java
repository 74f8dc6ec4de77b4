package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.Species.QUARTER_BYTES;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;

import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/// Scores one row by running a different tree's [Sweep] in each byte lane. Every vector of trees
/// takes its first step before any takes its second, so that none waits for its own last result.
///
/// The row's columns are cut into pages of one vector, and each lane picks its byte by a permute.
/// Every page costs a further permute in every step, so this suits forests with few columns.
final class LaneKernel {
  private static final int LANES = BYTES.length();

  /// Page numbers are bytes.
  static final int MAX_COLUMNS = 256 * LANES;

  // The vectors of one move, which is one step of one vector of trees. A place is a column's index
  // in its page; a permute ignores the sign bit, so that holds the test's bias.
  private static final int PLACE = 0;
  private static final int CUT = LANES;
  private static final int FIRST = 2 * LANES;
  private static final int NEXT = 3 * LANES;
  private static final int MOVE_BYTES = 4 * LANES;

  private final int treeCount;
  private final int pageCount;
  private final boolean symmetric;
  private final byte[] moves;
  private final byte[] pages;

  /// For each move, the first of its trees.
  private final int[] firstTrees;

  /// Takes the longest sweeps first. Lanes with nothing to do keep zeros, which move 0 to 0.
  LaneKernel(List<Sweep> sweeps, int columnCount, boolean symmetric) {
    this.symmetric = symmetric;
    treeCount = sweeps.size();
    pageCount = Math.ceilDiv(columnCount, LANES);
    int moveCount = 0;
    for (int first = 0; first < treeCount; first += LANES) {
      moveCount += sweeps.get(first).steps();
    }
    moves = new byte[Math.multiplyExact(moveCount, MOVE_BYTES)];
    pages = new byte[moveCount * LANES];
    firstTrees = new int[moveCount];
    for (int step = 0, move = 0; move < moveCount; step++) {
      for (int first = 0; first < treeCount && step < sweeps.get(first).steps(); first += LANES) {
        firstTrees[move] = first;
        writeMove(move++, step, sweeps.subList(first, Math.min(treeCount, first + LANES)));
      }
    }
  }

  private void writeMove(int move, int step, List<Sweep> sweeps) {
    for (int lane = 0; lane < sweeps.size() && step < sweeps.get(lane).steps(); lane++) {
      Sweep sweep = sweeps.get(lane);
      int column = ByteTest.column(sweep.tests[step]);
      int at = move * MOVE_BYTES + lane;
      pages[move * LANES + lane] = (byte) (column / LANES);
      moves[at + PLACE] =
          (byte) (column % LANES | (ByteTest.bias(sweep.tests[step]) & Byte.MIN_VALUE));
      moves[at + CUT] = ByteTest.cut(sweep.tests[step]);
      moves[at + FIRST] = sweep.firsts[step];
      moves[at + NEXT] = sweep.nexts[step];
    }
  }

  /// Writes the trees' leaf numbers from `firstSlot` on. `exits` is scratch space, a byte a tree.
  void run(byte[] columns, byte[] exits, int[] leafBySlot, int firstSlot) {
    Arrays.fill(exits, (byte) 0);
    if (symmetric) {
      addBits(moves, firstTrees, pages, pageCount, columns, exits);
    } else if (pageCount <= 1) {
      sweepOnePage(moves, firstTrees, columns, exits);
    } else {
      sweepPages(moves, firstTrees, pages, pageCount, columns, exits);
    }
    widen(exits, treeCount, leafBySlot, firstSlot);
  }

  private static void sweepOnePage(byte[] moves, int[] firstTrees, byte[] columns, byte[] exits) {
    ByteVector page = ByteVector.fromArray(BYTES, columns, 0);
    for (int move = 0; move < firstTrees.length; move++) {
      int at = move * MOVE_BYTES;
      int trees = firstTrees[move];
      ByteVector place = ByteVector.fromArray(BYTES, moves, at + PLACE);
      ByteVector x = place.selectFrom(page).add(place.max((byte) -1).min((byte) 0));
      VectorMask<Byte> right = x.compare(GT, ByteVector.fromArray(BYTES, moves, at + CUT));
      ByteVector exit = ByteVector.fromArray(BYTES, exits, trees);
      VectorMask<Byte> moving =
          exit.compare(EQ, ByteVector.fromArray(BYTES, moves, at + FIRST), right);
      exit.blend(ByteVector.fromArray(BYTES, moves, at + NEXT), moving).intoArray(exits, trees);
    }
  }

  private static void sweepPages(
      byte[] moves, int[] firstTrees, byte[] pages, int pageCount, byte[] columns, byte[] exits) {
    ByteVector firstPage = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector secondPage = ByteVector.fromArray(BYTES, columns, LANES);
    for (int move = 0; move < firstTrees.length; move++) {
      int at = move * MOVE_BYTES;
      int trees = firstTrees[move];
      ByteVector place = ByteVector.fromArray(BYTES, moves, at + PLACE);
      ByteVector pageOfLane = ByteVector.fromArray(BYTES, pages, move * LANES);
      ByteVector x =
          place.selectFrom(firstPage).blend(place.selectFrom(secondPage), pageOfLane.eq((byte) 1));
      for (int page = 2; page < pageCount; page++) {
        ByteVector picked = place.selectFrom(ByteVector.fromArray(BYTES, columns, page * LANES));
        x = x.blend(picked, pageOfLane.eq((byte) page));
      }
      x = x.add(place.max((byte) -1).min((byte) 0));
      VectorMask<Byte> right = x.compare(GT, ByteVector.fromArray(BYTES, moves, at + CUT));
      ByteVector exit = ByteVector.fromArray(BYTES, exits, trees);
      VectorMask<Byte> moving =
          exit.compare(EQ, ByteVector.fromArray(BYTES, moves, at + FIRST), right);
      exit.blend(ByteVector.fromArray(BYTES, moves, at + NEXT), moving).intoArray(exits, trees);
    }
  }

  /// Runs [Sweep#levels] of symmetric trees.
  private static void addBits(
      byte[] moves, int[] firstTrees, byte[] pages, int pageCount, byte[] columns, byte[] exits) {
    for (int page = 0; page < pageCount; page++) {
      ByteVector values = ByteVector.fromArray(BYTES, columns, page * LANES);
      ByteVector thisPage = ByteVector.broadcast(BYTES, (byte) page);
      for (int move = 0; move < firstTrees.length; move++) {
        int at = move * MOVE_BYTES;
        ByteVector place = ByteVector.fromArray(BYTES, moves, at + PLACE);
        VectorMask<Byte> here =
            ByteVector.fromArray(BYTES, pages, move * LANES).compare(EQ, thisPage);
        VectorMask<Byte> right =
            place
                .selectFrom(values)
                .add(place.max((byte) -1).min((byte) 0))
                .compare(GT, ByteVector.fromArray(BYTES, moves, at + CUT), here);
        ByteVector.fromArray(BYTES, exits, firstTrees[move])
            .add(ByteVector.fromArray(BYTES, moves, at + NEXT), right)
            .intoArray(exits, firstTrees[move]);
      }
    }
  }

  private static void widen(byte[] exits, int count, int[] leaves, int start) {
    for (int i = 0; i < count; i += INTS.length()) {
      ((IntVector) ByteVector.fromArray(QUARTER_BYTES, exits, i).convertShape(B2I, INTS, 0))
          .and(0xFF)
          .intoArray(leaves, start + i);
    }
  }
}
