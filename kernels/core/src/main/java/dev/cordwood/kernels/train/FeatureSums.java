package dev.cordwood.kernels.train;

/// One feature's bins in a histogram; see [Histograms].
///
/// @param start where the sums of bin 0 of era 0 start
/// @param eraStride how much further on those of the next era start
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FeatureSums(long[] histogram, int start, int eraStride, int binCount) {
  public static FeatureSums of(long[] histogram, BinLayout layout, int feature) {
    return new FeatureSums(
        histogram,
        Histograms.start(layout, 0, feature),
        layout.totalBins() * Histograms.SUMS,
        layout.binCount(feature));
  }

  public int start(int era) {
    return start + era * eraStride;
  }
}
