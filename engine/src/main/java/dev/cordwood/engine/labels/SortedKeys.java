package dev.cordwood.engine.labels;

import java.util.Arrays;

/// Finds hashes in an ascending array, in constant time.
///
/// Hashes are spread evenly, so a key's top bits nearly give its place. A directory holds the first
/// place for each value of those bits, and has at least one entry for each key. Unlike a hash
/// table, this leaves the keys in their order and is built in one pass. Keys that are not spread
/// evenly cost no more than a binary search.
public final class SortedKeys {
  private static final int MAX_BITS = 26;

  /// Below this many keys the directory is larger, which makes the binary search rarer still.
  private static final int FEW = 1 << 10;

  private final long[] keys;
  private final int[] starts;
  private final int shift;

  /// Shares `keys`, which must ascend.
  public SortedKeys(long[] keys) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(keys.length);
    bits = Math.min(MAX_BITS, keys.length < FEW ? bits + 1 : bits);
    this.keys = keys;
    this.shift = Long.SIZE - bits;
    this.starts = new int[(1 << bits) + 1];
    for (long key : keys) {
      starts[bucket(key) + 1]++;
    }
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
  }

  public int size() {
    return keys.length;
  }

  /// The key's place, or [#size] if it is absent.
  public int placeOf(long key) {
    int bucket = bucket(key);
    int first = starts[bucket];
    int end = starts[bucket + 1];
    if (end - first > 2 || keys.length == 0) {
      int found = Arrays.binarySearch(keys, first, end, key);
      return found < 0 ? keys.length : found;
    }
    // Which of the two it is cannot be predicted, so there is no branch on that.
    int low = Math.min(first, keys.length - 1);
    int high = Math.max(end - 1, 0);
    int place = low + ((high - low) & differs(keys[low], key));
    return place + ((keys.length - place) & differs(keys[place], key));
  }

  private int bucket(long key) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift);
  }

  /// All ones, or zero for equal numbers.
  private static int differs(long one, long other) {
    long difference = one ^ other;
    return (int) ((difference | -difference) >> 63);
  }
}
