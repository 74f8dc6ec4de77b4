package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.PackedNode;
import java.util.Arrays;

/// Float64 thresholds, of which no two narrow to the same float32. Every float64 value then has a
/// *stand-in*: a float32 that takes the same side of each narrowed threshold as the value takes of
/// the exact one.
///
/// The nearest float32 serves unless it borders on a threshold. A Bloom filter of the floats that
/// do spares most values the search.
final class FineCuts {
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  /// Bounds the filter at 1 MiB.
  private static final int MAX_FILTER_WORDS = 1 << 17;

  private final double[] cuts;
  private final long[] filter;
  private final int hashShift;

  /// `cuts` ascend, and there is at least one.
  FineCuts(double[] cuts) {
    this.cuts = cuts;
    this.filter = new long[Math.min(MAX_FILTER_WORDS, Integer.highestOneBit(cuts.length) * 2)];
    this.hashShift = Integer.numberOfLeadingZeros(filter.length * Long.SIZE - 1);
    for (double cut : cuts) {
      float below = PackedNode.narrow(cut);
      for (int bit : new int[] {hash(below), hash(Math.nextUp(below))}) {
        filter[bit / Long.SIZE] |= 1L << bit;
      }
    }
  }

  /// For each of the ascending cuts, how many before it narrow to the same float32. Those with one
  /// number make a *layer*, which suits this class. Nearly all features have a single layer.
  static int[] layers(double[] cuts) {
    int[] layers = new int[cuts.length];
    for (int i = 1; i < cuts.length; i++) {
      layers[i] =
          PackedNode.narrow(cuts[i]) == PackedNode.narrow(cuts[i - 1]) ? layers[i - 1] + 1 : 0;
    }
    return layers;
  }

  float standIn(double value) {
    float nearest = (float) value;
    int bit = hash(nearest);
    if ((filter[bit >>> 6] & (1L << bit)) == 0 || nearest == value || Double.isNaN(value)) {
      return nearest;
    }
    int found = Arrays.binarySearch(cuts, value);
    int above = found >= 0 ? found : ~found;
    return above < cuts.length ? PackedNode.narrow(cuts[above]) : Float.POSITIVE_INFINITY;
  }

  private int hash(float value) {
    return (Float.floatToRawIntBits(value + 0f) * GOLDEN_RATIO) >>> hashShift;
  }
}
