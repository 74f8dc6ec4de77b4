package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.FeatureCuts;
import java.util.Arrays;

/// [FeatureCuts#bin] for a block of values. Four of them take each step of the binary search
/// together, without a branch, which would be mispredicted half of the time.
final class ColumnBinner {
  static final int GROUP = 4;

  private final FeatureCuts cuts;
  private final double[] padded;

  ColumnBinner(FeatureCuts cuts) {
    this.cuts = cuts;
    this.padded = Arrays.copyOf(cuts.values(), 2 * Integer.highestOneBit(cuts.values().length));
    Arrays.fill(padded, cuts.values().length, padded.length, Double.POSITIVE_INFINITY);
  }

  /// The arrays have the same length, which is a multiple of [#GROUP].
  void bin(double[] values, int[] bins) {
    for (int first = 0; first < values.length; first += GROUP) {
      search(padded, values, first, bins);
    }
    for (int i = 0; i < bins.length; i++) {
      boolean found =
          Double.isFinite(values[i])
              && (!cuts.categorical() || (bins[i] < padded.length && padded[bins[i]] == values[i]));
      bins[i] = found ? bins[i] + 1 : cuts.bin(values[i]);
    }
  }

  private static void search(double[] padded, double[] values, int first, int[] into) {
    double a = values[first];
    double b = values[first + 1];
    double c = values[first + 2];
    double d = values[first + 3];
    int belowA = 0;
    int belowB = 0;
    int belowC = 0;
    int belowD = 0;
    for (int step = padded.length / 2; step > 0; step >>= 1) {
      belowA += step & isBelow(padded[belowA + step - 1], a);
      belowB += step & isBelow(padded[belowB + step - 1], b);
      belowC += step & isBelow(padded[belowC + step - 1], c);
      belowD += step & isBelow(padded[belowD + step - 1], d);
    }
    into[first] = belowA;
    into[first + 1] = belowB;
    into[first + 2] = belowC;
    into[first + 3] = belowD;
  }

  /// All ones if so, for a finite value.
  private static int isBelow(double cut, double value) {
    return (int) (Double.doubleToRawLongBits(cut - value) >> 63);
  }
}
