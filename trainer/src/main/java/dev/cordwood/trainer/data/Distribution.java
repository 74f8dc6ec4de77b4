package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/// One feature's distinct values, ascending, with how often each occurs. It chooses the bins.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Distribution(double[] values, long[] counts) {
  static final Distribution EMPTY = new Distribution(new double[0], new long[0]);

  /// As in LightGBM. A split needs more, but counts rows by their hessians.
  private static final int MIN_LABEL_ROWS = 3;

  private static final FeatureCuts NO_CUTS = new FeatureCuts(new double[0], false);

  /// The sample may hold NaN.
  static Distribution of(double[] values) {
    double[] sample = RadixSort.numbersOf(values);
    long[] counts = new long[sample.length];
    int distinct = 0;
    for (int i = 0; i < sample.length; i++) {
      if (distinct == 0 || sample[i] != sample[distinct - 1]) {
        sample[distinct++] = sample[i];
      }
      counts[distinct - 1]++;
    }
    return new Distribution(Arrays.copyOf(sample, distinct), Arrays.copyOf(counts, distinct));
  }

  /// With more rows of one value, which may be NaN.
  Distribution plus(double value, long count) {
    if (Double.isNaN(value) || count == 0) {
      return this;
    }
    int found = Arrays.binarySearch(values, value);
    int at = found >= 0 ? found : -found - 1;
    int added = found >= 0 ? 0 : 1;
    Distribution more =
        new Distribution(
            Arrays.copyOf(values, values.length + added),
            Arrays.copyOf(counts, counts.length + added));
    System.arraycopy(values, at, more.values, at + added, values.length - at);
    System.arraycopy(counts, at, more.counts, at + added, counts.length - at);
    more.values[at] = value;
    more.counts[at] = found >= 0 ? counts[at] + count : count;
    return more;
  }

  /// All that fit a byte, and any others that have enough rows for a split to use.
  FeatureCuts categories() {
    long enough = Math.clamp(rowCount() / 100, 1, MIN_LABEL_ROWS);
    long usable = Arrays.stream(counts).filter(count -> count >= enough).count();
    return mostFrequent(
        Math.clamp(usable, FeatureCuts.MAX_BINS - 1, FeatureCuts.MAX_CATEGORY_BINS - 1));
  }

  /// As categories, with ties going to the lowest.
  FeatureCuts mostFrequent(int valueBins) {
    double[] kept =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingLong(i -> -counts[i]))
            .limit(valueBins)
            .mapToDouble(i -> values[i])
            .sorted()
            .toArray();
    return new FeatureCuts(kept, true);
  }

  /// A value with a bin's share of the rows gets a bin of its own, and the others share the rest
  /// evenly.
  FeatureCuts midpoints(int valueBins) {
    if (values.length < 2) {
      return NO_CUTS;
    }
    double heavy = (double) rowCount() / valueBins;
    long lightRows = 0;
    long lightBins = valueBins;
    for (long count : counts) {
      lightRows += count < heavy ? count : 0;
      lightBins -= count < heavy ? 0 : 1;
    }
    double[] cuts = new double[Math.min(valueBins, values.length) - 1];
    int made = 0;
    long inBin = 0;
    for (int i = 0; i < values.length - 1 && made < cuts.length; i++) {
      boolean alone = counts[i] >= heavy;
      inBin += alone ? 0 : counts[i];
      boolean full = inBin * lightBins >= lightRows;
      boolean roomForAll = values.length - 1 - i <= cuts.length - made;
      if (alone || full || roomForAll || counts[i + 1] >= heavy) {
        cuts[made++] = between(values[i], values[i + 1]);
        lightRows -= inBin;
        lightBins -= alone ? 0 : 1;
        inBin = 0;
      }
    }
    return new FeatureCuts(Arrays.copyOf(cuts, made), false);
  }

  /// Moves each of the [#midpoints] to where float32 input agrees with float64; see [Float32Cuts].
  /// One between two values that share a float32 stays, unless not every value can have a bin
  /// anyway and few rows change sides.
  FeatureCuts aligned(FeatureCuts midpoints, int valueBins) {
    if (values.length < 2) {
      return midpoints;
    }
    long fewRows = values.length > valueBins ? rowCount() / valueBins : 0;
    double[] cuts = midpoints.values().clone();
    double next = Double.POSITIVE_INFINITY;
    for (int i = cuts.length - 1; i >= 0; next = cuts[i--]) {
      int found = Arrays.binarySearch(values, cuts[i]);
      int high = found >= 0 ? found + 1 : -found - 1;
      cuts[i] = Float32Cuts.align(cuts[i], values[high - 1], values[high]) + 0.0;
      double above = Float32Cuts.alignUp(cuts[i]);
      if (above < next && rowsUpTo(above, high) <= fewRows) {
        cuts[i] = above + 0.0;
      }
    }
    return new FeatureCuts(cuts, false);
  }

  private long rowCount() {
    long rows = 0;
    for (long count : counts) {
      rows += count;
    }
    return rows;
  }

  private long rowsUpTo(double last, int first) {
    long rows = 0;
    for (int i = first; i < values.length && values[i] <= last; i++) {
      rows += counts[i];
    }
    return rows;
  }

  /// A cut from `low` up to, but not including, `high`. It is a float32 where one fits.
  private static double between(double low, double high) {
    double middle = low / 2 + high / 2;
    for (double cut : new double[] {(float) middle, middle}) {
      if (cut >= low && cut < high) {
        return cut + 0.0;
      }
    }
    return low;
  }
}
