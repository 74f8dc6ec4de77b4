package dev.cordwood.kernels.cpu;

/// Descends trees of any size without branching on the data: many rows down one tree, or one row
/// down many trees. One instance is one thread's scratch memory.
///
/// A descent is a chain of dependent loads, so each pass moves every descent down one level and the
/// processor overlaps them. Fetching the words is a loop of its own, because a short loop keeps
/// more cache misses in flight. Once most descents have ended, passes visit only those that have
/// not.
final class WalkKernel {
  /// A visit that skips finished descents costs about this many plain ones.
  private static final int SPARSE_COST = 3;

  private final long[] words;
  private final long[] fetched;
  private final int columnShift;
  private final int rowMask;

  private WalkKernel(long[] words, int capacity, int columnShift, int rowMask) {
    this.words = words;
    this.fetched = new long[capacity];
    this.columnShift = columnShift;
    this.rowMask = rowMask;
  }

  /// Descent `i` reads row `i` of a block's columns.
  static WalkKernel forRows(long[] words) {
    int rows = VectorSupport.BLOCK_ROWS;
    return new WalkKernel(words, rows, Integer.numberOfTrailingZeros(rows), -1);
  }

  /// Every descent reads the columns of one row.
  static WalkKernel forTrees(long[] words, int treeCount) {
    return new WalkKernel(words, treeCount, 0, 0);
  }

  /// Replaces each place of a [WalkProgram] by the number of the leaf that it leads to.
  void walk(byte[] columns, int[] places, int count) {
    int live = countLive(places, count);
    while (live > count / SPARSE_COST) {
      fetch(words, places, count, fetched);
      stepAll(fetched, columns, columnShift, rowMask, places, count);
      live = countLive(places, count);
    }
    if (live > 0) {
      finishSparsely(columns, places, count);
    }
    for (int i = 0; i < count; i++) {
      places[i] -= WalkProgram.LEAF;
    }
  }

  private static int countLive(int[] places, int count) {
    int finished = 0;
    for (int i = 0; i < count; i++) {
      finished += places[i] >>> 31;
    }
    return count - finished;
  }

  private static void fetch(long[] words, int[] places, int count, long[] fetched) {
    for (int i = 0; i < count; i++) {
      int place = places[i];
      fetched[i] = words[place & ~(place >> 31)];
    }
  }

  /// A finished descent fetched word 0, whose child is 0, and so keeps its place.
  private static void stepAll(
      long[] fetched, byte[] columns, int columnShift, int rowMask, int[] places, int count) {
    for (int i = 0; i < count; i++) {
      int place = places[i];
      places[i] = (place & (place >> 31)) + child(fetched[i], columns, columnShift, i & rowMask);
    }
  }

  /// Keeps the unfinished descents as bits rather than a list, so that no store waits for a load.
  private void finishSparsely(byte[] columns, int[] places, int count) {
    long[] live = fetched;
    int groups = Math.ceilDiv(count, Long.SIZE);
    for (int group = 0; group < groups; group++) {
      long bits = 0;
      for (int i = Math.min(count, (group + 1) * Long.SIZE) - 1; i >= group * Long.SIZE; i--) {
        bits = 2 * bits + (~places[i] >>> 31);
      }
      live[group] = bits;
    }
    for (long anyLive = -1; anyLive != 0; ) {
      anyLive = 0;
      for (int group = 0; group < groups; group++) {
        live[group] = stepSome(columns, places, group * Long.SIZE, live[group]);
        anyLive |= live[group];
      }
    }
  }

  private long stepSome(byte[] columns, int[] places, int first, long live) {
    long finished = 0;
    for (long left = live; left != 0; left &= left - 1) {
      int i = first + Long.numberOfTrailingZeros(left);
      int child = child(words[places[i]], columns, columnShift, i & rowMask);
      places[i] = child;
      finished |= (long) (child >>> 31) << i;
    }
    return live & ~finished;
  }

  private static int child(long word, byte[] columns, int columnShift, int row) {
    int test = (int) word;
    int right = (ByteTest.cut(test) - columns[(ByteTest.column(test) << columnShift) + row]) >>> 31;
    return (int) (word >>> Integer.SIZE) + right;
  }
}
