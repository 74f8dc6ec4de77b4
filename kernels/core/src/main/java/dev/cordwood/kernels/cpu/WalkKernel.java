package dev.cordwood.kernels.cpu;

/// Descends trees of any size without branching on the data: many rows down one tree, or one row
/// down many trees. One instance is one thread's scratch memory.
///
/// A descent is a chain of dependent loads, so each pass moves every descent down one level and the
/// processor overlaps them. Fetching the words is a loop of its own, because a short loop keeps
/// more cache misses in flight. Once most descents have ended, passes visit only those that have
/// not.
abstract sealed class WalkKernel {
  /// A visit that skips finished descents costs about this many plain ones.
  private static final int SPARSE_COST = 3;

  private final long[] words;
  private final int leafPlaces;
  private final long[] fetched;
  private final long[] liveBits;

  private WalkKernel(WalkProgram.Code code, int capacity) {
    this.words = code.words();
    this.leafPlaces = code.leafPlaces();
    this.fetched = new long[capacity];
    this.liveBits = new long[Math.ceilDiv(capacity, Long.SIZE)];
  }

  /// Descent `i` reads row `i` of a block's columns.
  static final class ManyRows extends WalkKernel {
    private final byte[] columns;

    ManyRows(WalkProgram.Code code, byte[] columns) {
      super(code, VectorSupport.BLOCK_ROWS);
      this.columns = columns;
    }

    @Override
    int side(int test, int descent) {
      return ByteTest.side(
          test, columns[ByteTest.column(test) * VectorSupport.BLOCK_ROWS + descent]);
    }

    @Override
    void stepAll(long[] fetched, int[] places, int count) {
      for (int i = 0; i < count; i++) {
        places[i] = WalkProgram.leftPlace(fetched[i]) + side((int) fetched[i], i);
      }
    }
  }

  /// Every descent reads the columns of one row.
  static final class ManyTrees extends WalkKernel {
    private final byte[] row;

    /// `row` is as [ByteTest#forBiasedRow] needs it.
    ManyTrees(WalkProgram.Code code, int treeCount, byte[] row) {
      super(code, treeCount);
      this.row = row;
    }

    @Override
    int side(int test, int descent) {
      return ByteTest.sideInBiasedRow(test, row);
    }

    @Override
    void stepAll(long[] fetched, int[] places, int count) {
      for (int i = 0; i < count; i++) {
        places[i] = WalkProgram.leftPlace(fetched[i]) + side((int) fetched[i], i);
      }
    }
  }

  /// 1 when a descent goes right at a test, else 0.
  abstract int side(int test, int descent);

  /// Each kind has its own copy of this hot loop, so that the compiler sees one [#side] in it.
  abstract void stepAll(long[] fetched, int[] places, int count);

  /// Replaces each place of a [WalkProgram] by the number of the leaf that it leads to.
  final void walk(int[] places, int count) {
    int live = countLive(places, count);
    while (live > count / SPARSE_COST) {
      fetch(words, places, count, fetched);
      stepAll(fetched, places, count);
      live = countLive(places, count);
    }
    if (live > 0) {
      finishSparsely(places, count);
    }
  }

  private int countLive(int[] places, int count) {
    int finished = 0;
    for (int i = 0; i < count; i++) {
      finished += isLeaf(places[i]);
    }
    return count - finished;
  }

  private static void fetch(long[] words, int[] places, int count, long[] fetched) {
    for (int i = 0; i < count; i++) {
      fetched[i] = words[places[i]];
    }
  }

  /// Keeps the unfinished descents as bits rather than a list, so that no store waits for a load.
  private void finishSparsely(int[] places, int count) {
    int groups = Math.ceilDiv(count, Long.SIZE);
    for (int group = 0; group < groups; group++) {
      long bits = 0;
      for (int i = Math.min(count, (group + 1) * Long.SIZE) - 1; i >= group * Long.SIZE; i--) {
        bits = 2 * bits + (1 - isLeaf(places[i]));
      }
      liveBits[group] = bits;
    }
    for (long anyLive = -1; anyLive != 0; ) {
      anyLive = 0;
      for (int group = 0; group < groups; group++) {
        liveBits[group] = stepSome(places, group * Long.SIZE, liveBits[group]);
        anyLive |= liveBits[group];
      }
    }
  }

  private long stepSome(int[] places, int first, long live) {
    long finished = 0;
    for (long left = live; left != 0; left &= left - 1) {
      int i = first + Long.numberOfTrailingZeros(left);
      long word = words[places[i]];
      int child = WalkProgram.leftPlace(word) + side((int) word, i);
      places[i] = child;
      finished |= (long) isLeaf(child) << i;
    }
    return live & ~finished;
  }

  /// 1 or 0.
  private int isLeaf(int place) {
    return (place - leafPlaces) >>> 31;
  }
}
