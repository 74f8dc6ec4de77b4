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

  private final long[] keys;
  private final int size;
  private final int[] starts;
  private final int shift;

  /// Shares `keys`, which must ascend.
  public SortedKeys(long[] keys) {
    int bits = Math.clamp(Integer.SIZE - Integer.numberOfLeadingZeros(keys.length), 1, MAX_BITS);
    this.keys = keys.length == 0 ? new long[] {Long.MAX_VALUE} : keys;
    this.size = keys.length;
    this.shift = Long.SIZE - bits;
    this.starts = new int[1 << bits];
    for (int bucket = 0, place = 0; bucket < starts.length; bucket++) {
      while (place < size - 1 && bucket(keys[place]) < bucket) {
        place++;
      }
      starts[bucket] = place;
    }
  }

  public int size() {
    return size;
  }

  /// The key's place, or [#size] if it is absent.
  public int placeOf(long key) {
    return finish(step(starts[bucket(key)], key), key);
  }

  /// As [#placeOf] for the first `count` of `sought`, into `places` from `start` on. Each read that
  /// may miss the cache has a short loop to itself, so that many misses overlap.
  public void placesOf(long[] sought, int count, int[] places, int start) {
    for (int i = 0; i < count; i++) {
      places[start + i] = starts[bucket(sought[i])];
    }
    for (int i = 0; i < count; i++) {
      places[start + i] = step(places[start + i], sought[i]);
    }
    for (int i = 0; i < count; i++) {
      places[start + i] = finish(places[start + i], sought[i]);
    }
  }

  private int bucket(long key) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift);
  }

  /// Moves past a smaller key. That cannot be predicted, so it has no branch.
  private int step(int place, long key) {
    return Math.min(keys.length - 1, place + (int) (((keys[place] >> 1) - (key >> 1)) >>> 63));
  }

  private int finish(int from, long key) {
    int place = step(from, key);
    if (keys[place] < key) {
      int next = bucket(key) + 1;
      int found =
          Arrays.binarySearch(keys, place, next < starts.length ? starts[next] + 1 : size, key);
      return found < 0 ? size : found;
    }
    long difference = keys[place] ^ key;
    return place + ((size - place) & (int) ((difference | -difference) >> 63));
  }
}
