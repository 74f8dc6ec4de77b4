package dev.cordwood.kernels.train;

/// A histogram is a `long[]` with three integer sums for each bin of each feature of each era.
/// Being integers, they do not depend on the order of adding.
public final class Histograms {
  public static final int GRADIENT = 0;
  public static final int HESSIAN = 1;
  public static final int COUNT = 2;
  public static final int SUMS = 3;

  private Histograms() {}

  public static int length(BinLayout layout, int eraCount) {
    return Math.toIntExact((long) eraCount * layout.totalBins() * SUMS);
  }

  /// Where the sums of a feature's bin 0 start.
  public static int start(BinLayout layout, int era, int feature) {
    return (era * layout.totalBins() + layout.firstBin(feature)) * SUMS;
  }

  /// Adds to the sums that start at index `at`.
  public static void add(long[] histogram, int at, long gradient, long hessian, long count) {
    histogram[at + GRADIENT] += gradient;
    histogram[at + HESSIAN] += hessian;
    histogram[at + COUNT] += count;
  }

  public static void subtract(long[] whole, long[] part) {
    subtract(whole, part, 0, whole.length);
  }

  /// Subtracts the sums from index `from` up to `to`.
  public static void subtract(long[] whole, long[] part, int from, int to) {
    for (int i = from; i < to; i++) {
      whole[i] -= part[i];
    }
  }
}
