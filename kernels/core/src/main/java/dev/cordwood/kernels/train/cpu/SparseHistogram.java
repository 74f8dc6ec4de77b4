package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;

/// One leaf's sums for the *live* features of a [SparseStripe]: those with enough entries in the
/// leaf to fill a child. No other can split it, since one side of a split lacks the absent bin. Nor
/// can it split a leaf below, so the live features only ever get fewer.
public final class SparseHistogram {
  /// The sums of entries of other features land here, at the start of each era, to spare a branch.
  static final int DISCARDED = FeatureCuts.MAX_BINS * Histograms.SUMS;

  final long[] sums;
  final int eraStride;

  /// The sums of all the leaf's rows, era by era.
  final long[] totals;

  /// For each live feature, its number in the stripe, the start of its sums, and its entries.
  final int[] members;

  final int[] starts;
  final int[] entryCounts;
  int size;

  private final SparseStripe stripe;

  SparseHistogram(SparseStripe stripe, int[] members, int[] entryCounts, int eraCount) {
    this.stripe = stripe;
    this.members = members;
    this.entryCounts = entryCounts;
    this.size = members.length;
    this.starts = new int[size];
    int end = DISCARDED;
    for (int i = 0; i < size; i++) {
      starts[i] = end;
      end = Math.addExact(end, stripe.binCount(members[i]) * Histograms.SUMS);
    }
    this.eraStride = end;
    this.sums = new long[Math.multiplyExact(end, eraCount)];
    this.totals = new long[eraCount * Histograms.SUMS];
  }

  /// The number of live features.
  public int size() {
    return size;
  }

  /// They ascend with the index.
  public int feature(int index) {
    return stripe.feature(members[index]);
  }

  public FeatureSums sumsOf(int index) {
    return new FeatureSums(sums, starts[index], eraStride, stripe.binCount(members[index]));
  }

  /// The sums of all the leaf's rows, as those of a feature with one bin.
  public FeatureSums totals() {
    return new FeatureSums(totals, 0, Histograms.SUMS, 1);
  }

  public long byteSize() {
    return (long) sums.length * Long.BYTES;
  }

  /// Gives a feature's absent bin whatever its other bins lack of the totals.
  void fillAbsentBin(int index) {
    int length = stripe.binCount(members[index]) * Histograms.SUMS;
    int absent = stripe.absentBin(members[index]) * Histograms.SUMS;
    for (int era = 0, start = starts[index];
        era < totals.length;
        era += Histograms.SUMS, start += eraStride) {
      long gradient = totals[era + Histograms.GRADIENT];
      long hessian = totals[era + Histograms.HESSIAN];
      long count = totals[era + Histograms.COUNT];
      for (int at = start; at < start + length; at += Histograms.SUMS) {
        gradient -= sums[at + Histograms.GRADIENT];
        hessian -= sums[at + Histograms.HESSIAN];
        count -= sums[at + Histograms.COUNT];
      }
      Histograms.add(sums, start + absent, gradient, hessian, count);
    }
  }

  /// Takes rows that have no entry for a feature out of its absent bin.
  void subtractAbsent(int index, long[] rowTotals) {
    int at = starts[index] + stripe.absentBin(members[index]) * Histograms.SUMS;
    for (int era = 0; era < totals.length; era += Histograms.SUMS, at += eraStride) {
      Histograms.add(
          sums,
          at,
          -rowTotals[era + Histograms.GRADIENT],
          -rowTotals[era + Histograms.HESSIAN],
          -rowTotals[era + Histograms.COUNT]);
    }
  }
}
