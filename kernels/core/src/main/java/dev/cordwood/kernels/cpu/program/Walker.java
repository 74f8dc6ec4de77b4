package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.rank.ByteSplit;

/// Descends trees of any size without branching on the data: many rows down one tree, or one row
/// down many trees.
///
/// A descent is a chain of dependent loads, so each pass moves every descent down one level and the
/// processor overlaps them. Fetching the words is a loop of its own, because a short loop keeps
/// more cache misses in flight. Once most descents have ended, passes visit only those that have
/// not.
public abstract sealed class Walker {
  /// The name of the kernel that only walks.
  public static final String NAME = "walk";

  /// The cycles of one level of one descent.
  public static final double STEP_COST = 6;

  /// A visit that skips finished descents costs about this many plain ones.
  private static final int SPARSE_COST = 3;

  /// One call's state. Its arrays are fields rather than arguments, as that leaves the hot loops
  /// more registers: a lone row measured a sixth faster.
  private static final class Descents {
    private static final byte[] NO_COLUMNS = {};

    private final long[] fetched;
    private final long[] liveBits;
    private byte[] columns = NO_COLUMNS;

    private Descents(int capacity) {
      fetched = new long[capacity];
      liveBits = new long[Math.ceilDiv(capacity, Long.SIZE)];
    }
  }

  private static final Scratch.Slot<Descents> DESCENTS =
      new Scratch.Slot<>(Long.BYTES, Descents::new);

  private final long[] words;
  private final int leafPlaces;

  private Walker(WalkCode code) {
    this.words = code.words;
    this.leafPlaces = code.leafPlaces;
  }

  /// Descent `i` reads row `i` of a block's columns.
  public static final class ManyRows extends Walker {
    public ManyRows(WalkCode code) {
      super(code);
    }

    @Override
    int side(int test, byte[] columns, int descent) {
      return ByteSplit.side(
          test, columns[ByteSplit.column(test) * VectorSupport.BLOCK_ROWS + descent]);
    }

    @Override
    void stepAll(long[] fetched, byte[] columns, int[] places, int count) {
      for (int i = 0; i < count; i++) {
        places[i] = WalkCode.leftPlace(fetched[i]) + side((int) fetched[i], columns, i);
      }
    }
  }

  /// Every descent reads the columns of one row, laid out as [ByteSplit#forBiasedRow] needs them.
  public static final class ManyTrees extends Walker {
    public ManyTrees(WalkCode code) {
      super(code);
    }

    @Override
    int side(int test, byte[] columns, int descent) {
      return ByteSplit.sideInBiasedRow(test, columns);
    }

    @Override
    void stepAll(long[] fetched, byte[] columns, int[] places, int count) {
      for (int i = 0; i < count; i++) {
        places[i] = WalkCode.leftPlace(fetched[i]) + side((int) fetched[i], columns, i);
      }
    }
  }

  /// 1 when a descent goes right at a test, else 0.
  abstract int side(int test, byte[] columns, int descent);

  /// Each kind has its own copy of this hot loop, so that the compiler sees one [#side] in it.
  abstract void stepAll(long[] fetched, byte[] columns, int[] places, int count);

  /// Replaces each place of a [WalkCode] by the number of the leaf that it leads to.
  public final void walk(byte[] columns, int[] places, int count, Scratch scratch) {
    Descents descents = scratch.reserve(DESCENTS, Math.max(count, VectorSupport.BLOCK_ROWS));
    descents.columns = columns;
    descend(descents, places, count);
    descents.columns = Descents.NO_COLUMNS;
  }

  private void descend(Descents descents, int[] places, int count) {
    int live = countLive(places, count);
    while (live > count / SPARSE_COST) {
      fetch(words, places, count, descents.fetched);
      stepAll(descents.fetched, descents.columns, places, count);
      live = countLive(places, count);
    }
    if (live > 0) {
      finishSparsely(descents.columns, places, count, descents.liveBits);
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
  private void finishSparsely(byte[] columns, int[] places, int count, long[] liveBits) {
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
        liveBits[group] = stepSome(columns, places, group * Long.SIZE, liveBits[group]);
        anyLive |= liveBits[group];
      }
    }
  }

  private long stepSome(byte[] columns, int[] places, int first, long live) {
    long finished = 0;
    for (long left = live; left != 0; left &= left - 1) {
      int i = first + Long.numberOfTrailingZeros(left);
      long word = words[places[i]];
      int child = WalkCode.leftPlace(word) + side((int) word, columns, i);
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
