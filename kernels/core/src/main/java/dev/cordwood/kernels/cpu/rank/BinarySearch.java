package dev.cordwood.kernels.cpu.rank;

import java.util.Arrays;

/// Ranks without vectors, and without a branch on the data.
final class BinarySearch implements RankSearch {
  private final int[] keys;

  /// `cuts` ascend and may repeat.
  BinarySearch(float[] cuts) {
    keys = new int[cuts.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = key(cuts[i]);
    }
  }

  /// All values take a step before any takes the next, so that their loads overlap.
  @Override
  public void rank(float[] values, int count, int[] ranks) {
    Arrays.fill(ranks, 0, count, 0);
    for (int left = keys.length + 1; left > 1; left -= left >> 1) {
      stepAll(keys, left >> 1, values, count, ranks);
    }
    for (int i = 0; i < count; i++) {
      ranks[i] |= RankSearch.missingOrZero(values[i]);
    }
  }

  int rank(float value) {
    int key = key(value);
    int rank = 0;
    for (int left = keys.length + 1; left > 1; left -= left >> 1) {
      rank = step(keys, left >> 1, key, rank);
    }
    return rank | RankSearch.missingOrZero(value);
  }

  private static void stepAll(int[] keys, int half, float[] values, int count, int[] ranks) {
    for (int i = 0; i < count; i++) {
      ranks[i] = step(keys, half, key(values[i]), ranks[i]);
    }
  }

  /// Passes `half` more cuts if the last of them is below the key.
  private static int step(int[] keys, int half, long key, int rank) {
    return rank + (half & (int) ((keys[rank + half - 1] - key) >> 63));
  }

  /// Ints in the order of their floats, with one for both zeros.
  private static int key(float value) {
    int bits = Float.floatToRawIntBits(value + 0f);
    return bits ^ ((bits >> 31) >>> 1);
  }
}
