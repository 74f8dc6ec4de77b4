package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Up to [#BYTES] neighbouring bytes of each row, which a [HistogramKernel] sums together.
///
/// @param start the first of them in a row
/// @param bytes those to sum, counted from the start: an even number, with a spare one if need be
/// @param runs the same in another form: where each [#RUN] of neighbours starts that is worth
///   summing whole, spare bytes included
/// @param others and those in no run, again an even number
/// @param features the features that they hold
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Strip(int start, int[] bytes, int[] runs, int[] others, int[] features) {
  static final int BYTES = 32;

  /// So many histograms fit the first-level cache.
  static final int RUN = 8;

  /// With fewer bytes wanted, passes of two are quicker.
  private static final int MIN_IN_RUN = 5;

  /// The fewest strips that hold some narrow features, which come in the order of their bytes.
  static List<Strip> covering(BinLayout layout, int[] features) {
    List<Strip> strips = new ArrayList<>();
    for (int first = 0, end = 0; first < features.length; first = end) {
      int start = layout.byteOf(features[first]);
      int wanted = 0;
      for (; end < features.length && layout.byteOf(features[end]) < start + BYTES; end++) {
        wanted |= 1 << (layout.byteOf(features[end]) - start);
      }
      int runs = 0;
      int others = wanted;
      for (int run = 0; run < BYTES; run += RUN) {
        int mask = ((1 << RUN) - 1) << run;
        if (Integer.bitCount(wanted & mask) >= MIN_IN_RUN) {
          runs |= 1 << run;
          others &= ~mask;
        }
      }
      strips.add(
          new Strip(
              start,
              listed(inPairs(wanted, wanted)),
              listed(runs),
              listed(inPairs(others, wanted)),
              Arrays.copyOfRange(features, first, end)));
    }
    return strips;
  }

  /// The number of bytes up to the last that is summed.
  int length() {
    return bytes[bytes.length - 1] + 1;
  }

  /// An odd number of bytes gets a spare one, which is none of the `wanted`.
  private static int inPairs(int bytes, int wanted) {
    return Integer.bitCount(bytes) % 2 == 0 ? bytes : bytes | Integer.lowestOneBit(~wanted);
  }

  private static int[] listed(int bits) {
    int[] places = new int[Integer.bitCount(bits)];
    for (int i = 0, left = bits; left != 0; left &= left - 1) {
      places[i++] = Integer.numberOfTrailingZeros(left);
    }
    return places;
  }
}
