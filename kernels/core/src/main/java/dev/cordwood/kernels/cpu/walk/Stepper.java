package dev.cordwood.kernels.cpu.walk;

/// The hot loops, which take [Descents] through a [Grove]'s words to their leaves.
///
/// Descent `i` of a block reads row `i`'s keys. A lone row has 0 `rowBits`, and all its descents
/// read the same keys.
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

  void walk(Descents descents, int count, Passes.Schedule schedule, int[] keys, int rowBits) {
    long[] reached = descents.words;
    for (int pass = 0; pass < schedule.densePasses(); pass++) {
      if (sets.length > 0) {
        stepAllWithSets(reached, count, keys, rowBits);
      } else if (rowBits == 0) {
        stepTrees(reached, count, keys);
      } else {
        stepRows(reached, count, keys, rowBits);
      }
    }
    if (schedule.mayRemain()) {
      int[] live = descents.live;
      for (int left = listLive(reached, count, live); left > 0; ) {
        if (sets.length > 0) {
          stepListedWithSets(reached, live, left, keys, rowBits);
        } else {
          stepListed(reached, live, left, keys, rowBits);
        }
        left = dropFinished(reached, live, left);
      }
    }
  }

  private void stepTrees(long[] reached, int count, int[] keys) {
    for (int i = 0; i < count; i++) {
      reached[i] = child(reached[i], key(reached[i], keys, 0, 0));
    }
  }

  private void stepRows(long[] reached, int count, int[] keys, int rowBits) {
    for (int i = 0; i < count; i++) {
      reached[i] = child(reached[i], key(reached[i], keys, rowBits, i));
    }
  }

  private void stepListed(long[] reached, int[] live, int count, int[] keys, int rowBits) {
    int rowMask = (1 << rowBits) - 1;
    for (int at = 0; at < count; at++) {
      int i = live[at];
      reached[i] = child(reached[i], key(reached[i], keys, rowBits, i & rowMask));
    }
  }

  private void stepAllWithSets(long[] reached, int count, int[] keys, int rowBits) {
    int rowMask = (1 << rowBits) - 1;
    for (int i = 0; i < count; i++) {
      reached[i] = childWithSets(reached[i], key(reached[i], keys, rowBits, i & rowMask));
    }
  }

  private void stepListedWithSets(long[] reached, int[] live, int count, int[] keys, int rowBits) {
    int rowMask = (1 << rowBits) - 1;
    for (int at = 0; at < count; at++) {
      int i = live[at];
      reached[i] = childWithSets(reached[i], key(reached[i], keys, rowBits, i & rowMask));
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

  private long child(long word, long key) {
    return words[(int) (((word >>> slotBits) + key) >>> Integer.SIZE)];
  }

  /// A categorical split never carries, and any other node reads bit 0 of the sets, which is clear.
  private long childWithSets(long word, long key) {
    long sum = (word >>> slotBits) + key;
    int bit = (int) sum & ((firstCategoricalSlot - 1 - slot(word)) >> 31);
    return words[(int) (sum >>> Integer.SIZE) + ((int) (sets[bit >>> 6] >>> bit) & 1)];
  }

  /// 1 or 0.
  private int isSplit(long word) {
    return -slot(word) >>> 31;
  }

  private int slot(long word) {
    return (int) word & ((1 << slotBits) - 1);
  }
}
