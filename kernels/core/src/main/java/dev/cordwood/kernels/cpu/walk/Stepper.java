package dev.cordwood.kernels.cpu.walk;

/// The hot loops, which take [DirectDescents] through a [NodeArray]'s words to their leaves.
///
/// Descent `i` of a block reads row `i`'s keys. A lone row has 0 `rowBits`, and all its descents
/// read the same keys. A *turn* finds the place of the child, and a *step* also fetches its word.
final class Stepper {
  private final long[] words;
  private final int slotBits;
  private final long[] sets;
  private final int firstCategoricalSlot;

  /// `sets` are [KeyedSplits#sets].
  Stepper(long[] words, KeyReader reader, long[] sets) {
    this.words = words;
    this.slotBits = reader.slotBits;
    this.sets = sets;
    this.firstCategoricalSlot = reader.categoricalSlot(0);
  }

  /// For a lone row's descents, or a block's in a tree that may not be in the cache.
  void walk(DirectDescents descents, int count, Passes.Count passes, int[] keys, int rowBits) {
    for (int pass = 0; pass < passes.densePasses(); pass++) {
      if (sets.length > 0) {
        turnAllWithSets(descents.words, count, keys, rowBits, descents.places);
      } else if (rowBits == 0) {
        turnTrees(descents.words, count, keys, descents.places);
      } else {
        turnRows(descents.words, count, keys, rowBits, descents.places);
      }
      fetch(descents.places, count, descents.words);
    }
    if (passes.mayRemain()) {
      finish(descents.words, descents.live, count, keys, rowBits);
    }
  }

  /// For a block's descents in a tree that has been prefetched, where one loop is faster than two.
  void walkCached(
      DirectDescents descents, int count, Passes.Count passes, int[] keys, int rowBits) {
    if (sets.length > 0) {
      walk(descents, count, passes, keys, rowBits);
      return;
    }
    for (int pass = 0; pass < passes.densePasses(); pass++) {
      stepRows(descents.words, count, keys, rowBits);
    }
    if (passes.mayRemain()) {
      finish(descents.words, descents.live, count, keys, rowBits);
    }
  }

  private void finish(long[] reached, int[] live, int count, int[] keys, int rowBits) {
    for (int left = listLive(reached, count, live); left > 0; ) {
      if (sets.length > 0) {
        stepListedWithSets(reached, live, left, keys, rowBits);
      } else {
        stepListed(reached, live, left, keys, rowBits);
      }
      left = dropFinished(reached, live, left);
    }
  }

  private void turnTrees(long[] reached, int count, int[] keys, int[] places) {
    for (int i = 0; i < count; i++) {
      places[i] = child(reached[i], key(reached[i], keys, 0, 0));
    }
  }

  private void turnRows(long[] reached, int count, int[] keys, int rowBits, int[] places) {
    for (int i = 0; i < count; i++) {
      places[i] = child(reached[i], key(reached[i], keys, rowBits, i));
    }
  }

  private void turnAllWithSets(long[] reached, int count, int[] keys, int rowBits, int[] places) {
    int rowMask = (1 << rowBits) - 1;
    for (int i = 0; i < count; i++) {
      places[i] = childWithSets(reached[i], key(reached[i], keys, rowBits, i & rowMask));
    }
  }

  /// It is a loop of its own because a short loop keeps more cache misses in flight.
  private void fetch(int[] places, int count, long[] reached) {
    for (int i = 0; i < count; i++) {
      reached[i] = words[places[i]];
    }
  }

  private void stepRows(long[] reached, int count, int[] keys, int rowBits) {
    for (int i = 0; i < count; i++) {
      reached[i] = words[child(reached[i], key(reached[i], keys, rowBits, i))];
    }
  }

  private void stepListed(long[] reached, int[] live, int count, int[] keys, int rowBits) {
    int rowMask = (1 << rowBits) - 1;
    for (int at = 0; at < count; at++) {
      int i = live[at];
      reached[i] = words[child(reached[i], key(reached[i], keys, rowBits, i & rowMask))];
    }
  }

  private void stepListedWithSets(long[] reached, int[] live, int count, int[] keys, int rowBits) {
    int rowMask = (1 << rowBits) - 1;
    for (int at = 0; at < count; at++) {
      int i = live[at];
      reached[i] = words[childWithSets(reached[i], key(reached[i], keys, rowBits, i & rowMask))];
    }
  }

  private int listLive(long[] reached, int count, int[] live) {
    int listed = 0;
    for (int i = 0; i < count; i++) {
      live[listed] = i;
      listed += isSplit(reached[i]);
    }
    return listed;
  }

  private int dropFinished(long[] reached, int[] live, int count) {
    int kept = 0;
    for (int at = 0; at < count; at++) {
      int i = live[at];
      live[kept] = i;
      kept += isSplit(reached[i]);
    }
    return kept;
  }

  private static long key(long word, int[] keys, int rowBits, int row) {
    return Integer.toUnsignedLong(keys[(((int) word << rowBits) + row) & (keys.length - 1)]);
  }

  private int child(long word, long key) {
    return (int) (((word >>> slotBits) + key) >>> Integer.SIZE);
  }

  /// A categorical split never carries, and any other node reads bit 0 of the sets, which is clear.
  private int childWithSets(long word, long key) {
    long sum = (word >>> slotBits) + key;
    int bit = (int) sum & ((firstCategoricalSlot - 1 - slot(word)) >> 31);
    return (int) (sum >>> Integer.SIZE) + ((int) (sets[bit >>> 6] >>> bit) & 1);
  }

  /// 1 or 0.
  private int isSplit(long word) {
    return -slot(word) >>> 31;
  }

  private int slot(long word) {
    return (int) word & ((1 << slotBits) - 1);
  }
}
