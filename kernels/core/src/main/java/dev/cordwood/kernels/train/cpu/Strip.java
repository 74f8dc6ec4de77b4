package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Up to [#BYTES] neighbouring bytes of each row, which a [HistogramKernel] sums together.
///
/// @param start the first of them in a row
/// @param bytes those to sum, counted from the start: an even number, with a spare one if need be
/// @param features the features that they hold
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Strip(int start, int[] bytes, int[] features) {
  static final int BYTES = 32;

  /// The fewest strips that hold some narrow features, which come in the order of their bytes.
  static List<Strip> covering(BinLayout layout, int[] features) {
    List<Strip> strips = new ArrayList<>();
    for (int first = 0, end = 0; first < features.length; first = end) {
      int start = layout.byteOf(features[first]);
      int wanted = 0;
      for (; end < features.length && layout.byteOf(features[end]) < start + BYTES; end++) {
        wanted |= 1 << (layout.byteOf(features[end]) - start);
      }
      wanted |= Integer.bitCount(wanted) % 2 == 0 ? 0 : Integer.lowestOneBit(~wanted);
      int[] bytes = new int[Integer.bitCount(wanted)];
      for (int i = 0; wanted != 0; wanted &= wanted - 1) {
        bytes[i++] = Integer.numberOfTrailingZeros(wanted);
      }
      strips.add(new Strip(start, bytes, Arrays.copyOfRange(features, first, end)));
    }
    return strips;
  }

  /// The number of bytes up to the last that is summed.
  int length() {
    return bytes[bytes.length - 1] + 1;
  }
}
