package dev.cordwood.kernels.cpu;

/// Ranks without vectors, and without a branch on the data.
final class BinarySearch implements RankSearch {
  private final int[] keys;

  /// `cuts` ascend and may repeat. There is at least one.
  BinarySearch(float[] cuts) {
    keys = new int[cuts.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = key(cuts[i]);
    }
  }

  @Override
  public void rank(float[] values, int count, int[] ranks) {
    for (int i = 0; i < count; i++) {
      ranks[i] = rank(values[i]);
    }
  }

  int rank(float value) {
    long key = key(value);
    int rank = 0;
    for (int left = keys.length; left > 1; left -= left >> 1) {
      int half = left >> 1;
      rank += half & (int) ((keys[rank + half - 1] - key) >> 63);
    }
    return (rank + (int) ((keys[rank] - key) >>> 63)) | RankSearch.missingOrZero(value);
  }

  /// Ints in the order of their floats, with one for both zeros.
  private static int key(float value) {
    int bits = Float.floatToRawIntBits(value + 0f);
    return bits ^ ((bits >> 31) >>> 1);
  }
}
