package dev.cordwood.trainer.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;

/// Exact weighted quantiles of several sets of float32 values that stay in their partitions, by
/// radix selection.
///
/// A value's bits are made to sort as the value does. A pass sums the weights under each value of
/// the next byte, among the values that start with the bytes found so far, which shows the
/// quantile's next byte. Four passes thus find what [dev.cordwood.trainer.loss.WeightedQuantile]
/// finds by sorting. Weights are summed in fixed point, so the order of merging does not matter.
///
/// @param share the quantile
/// @param totalWeight no set weighs more
record RadixQuantiles(double share, double totalWeight) {
  private static final int DIGITS = 1 << Byte.SIZE;

  /// The total in fixed point has this exponent, which leaves room to round each weight up.
  private static final int TOTAL_EXPONENT = 60;

  /// What to sum in one pass.
  ///
  /// @param found for each set, the bytes of its quantile above the one that is sought
  /// @param shift the place of that byte
  /// @param scale the power of two that makes a weight fixed point
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pass(int[] found, int shift, int scale) implements Serializable {
    long[] newSums() {
      return new long[Math.multiplyExact(found.length, DIGITS)];
    }

    void add(long[] sums, int set, float value, float weight) {
      int rest = (keyOf(value) ^ found[set]) >>> shift;
      if (rest >>> Byte.SIZE == 0) {
        sums[set * DIGITS + rest] += (long) Math.ceil(Math.scalb((double) weight, scale));
      }
    }
  }

  /// The quantile of each set, or 0 for one that weighs nothing. `cluster` gives a pass's sums over
  /// all partitions.
  double[] of(int sets, Function<Pass, long[]> cluster) {
    int scale = TOTAL_EXPONENT - Math.getExponent(totalWeight);
    int[] found = new int[sets];
    long[] below = new long[sets];
    double[] wanted = new double[sets];
    for (int shift = Integer.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      long[] sums = cluster.apply(new Pass(found.clone(), shift, scale));
      for (int set = 0; set < sets; set++) {
        int first = set * DIGITS;
        if (shift == Integer.SIZE - Byte.SIZE) {
          wanted[set] = share * (double) Arrays.stream(sums, first, first + DIGITS).sum();
        }
        int digit = 0;
        while ((double) (below[set] + sums[first + digit]) < wanted[set]) {
          below[set] += sums[first + digit];
          if (++digit == DIGITS) {
            throw PartitionRows.changed();
          }
        }
        found[set] |= digit << shift;
      }
    }
    double[] quantiles = new double[sets];
    Arrays.setAll(quantiles, set -> wanted[set] == 0 ? 0 : valueOf(found[set]));
    return quantiles;
  }

  /// Keys sort, unsigned, as their values do.
  private static int keyOf(float value) {
    int bits = Float.floatToRawIntBits(value);
    return bits < 0 ? ~bits : bits ^ Integer.MIN_VALUE;
  }

  private static float valueOf(int key) {
    return Float.intBitsToFloat(key < 0 ? key ^ Integer.MIN_VALUE : ~key);
  }
}
