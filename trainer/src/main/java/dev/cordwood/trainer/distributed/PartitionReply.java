package dev.cordwood.trainer.distributed;

import java.io.Serializable;

/// The answer of some partitions to a [PartitionRequest]. All that a tree depends on merges
/// exactly.
///
/// @param behind whether one of them needs the history, which makes the rest meaningless
/// @param fingerprint the sum of their [BinnedPartition#fingerprint]s
/// @param extremes of the round's gradients and hessians; empty when they hold no rows
/// @param histograms of the nodes asked for
/// @param losses if they were asked for
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PartitionReply(
    boolean behind, long fingerprint, float[] extremes, long[][] histograms, LossSums losses)
    implements Serializable {
  /// The weighted sums of the rows' losses before the first tree and now, and of their weights.
  record LossSums(double atStart, double now, double weight) implements Serializable {
    static final LossSums NONE = new LossSums(0, 0, 0);

    LossSums plus(LossSums other) {
      return new LossSums(atStart + other.atStart, now + other.now, weight + other.weight);
    }
  }

  static final PartitionReply NO_ROWS =
      new PartitionReply(false, 0, new float[0], new long[0][], LossSums.NONE);
  static final PartitionReply BEHIND =
      new PartitionReply(true, 0, new float[0], new long[0][], LossSums.NONE);

  /// May take over this reply's arrays.
  PartitionReply merge(PartitionReply other) {
    if (behind || other.behind) {
      return BEHIND;
    }
    if (extremes.length == 0 || other.extremes.length == 0) {
      return extremes.length == 0 ? other : this;
    }
    for (int i = 0; i < extremes.length; i++) {
      extremes[i] = Math.max(extremes[i], other.extremes[i]);
    }
    for (int node = 0; node < histograms.length; node++) {
      long[] sums = histograms[node];
      long[] more = other.histograms[node];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += more[i];
      }
    }
    return new PartitionReply(
        false, fingerprint + other.fingerprint, extremes, histograms, losses.plus(other.losses));
  }
}
