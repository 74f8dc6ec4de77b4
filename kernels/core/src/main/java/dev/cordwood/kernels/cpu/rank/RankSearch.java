package dev.cordwood.kernels.cpu.rank;

/// Counts how many of a feature's cuts lie below each value of a block. `x <= cuts[i]` exactly when
/// that count is at most `i`.
sealed interface RankSearch permits BinarySearch, PermuteSearch, StagedSearch {
  /// The rank of NaN.
  int MISSING = -1;

  /// Ranks `count` values. Both arrays are a block long, and entries past `count` may change.
  void rank(float[] values, int count, int[] ranks);

  /// [#MISSING] for NaN, else 0. It has no branch to mispredict.
  static int missingOrZero(float value) {
    int magnitude = Float.floatToRawIntBits(value) & Integer.MAX_VALUE;
    return (Float.floatToRawIntBits(Float.POSITIVE_INFINITY) - magnitude) >> 31;
  }
}
