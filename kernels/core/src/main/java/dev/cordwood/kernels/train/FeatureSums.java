package dev.cordwood.kernels.train;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// One feature's bins in a histogram; see [Histograms].
///
/// @param start where the sums of bin 0 of era 0 start
/// @param eraStride how much further on those of the next era start
/// @param occupied the bins that the sums are of, ascending from 0, if empty ones are left out
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FeatureSums(
    long[] histogram, int start, int eraStride, int binCount, int @Nullable [] occupied) {
  public FeatureSums(long[] histogram, int start, int eraStride, int binCount) {
    this(histogram, start, eraStride, binCount, null);
  }

  public static FeatureSums of(long[] histogram, BinLayout layout, int feature) {
    return new FeatureSums(
        histogram,
        Histograms.start(layout, 0, feature),
        layout.totalBins() * Histograms.SUMS,
        layout.binCount(feature));
  }

  /// The bin whose sums are at this place among the [#binCount].
  public int binAt(int place) {
    return occupied == null ? place : occupied[place];
  }

  public void clear(int eraCount) {
    for (int era = 0; era < eraCount; era++) {
      Arrays.fill(histogram, start(era), start(era) + binCount * Histograms.SUMS, 0);
    }
  }

  public int start(int era) {
    return start + era * eraStride;
  }
}
