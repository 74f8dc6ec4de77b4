package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import java.util.Arrays;

/// Directional era splitting: each era judges a split by its own rows, and votes for the side with
/// the higher value. An era without its share of the smallest leaf on both sides abstains, and
/// gains nothing.
final class EraVotes {
  private static final double NO_BOUND = Double.POSITIVE_INFINITY;

  private final NewtonStep newton;
  private final long[] histogram;
  private final int length;
  private final int[] starts;
  private final GradientSums[] totals;
  private final long[] lefts;
  private int votes;
  private double gain;

  EraVotes(NewtonStep newton, FeatureSums feature, int eraCount) {
    this.newton = newton;
    this.histogram = feature.histogram();
    this.length = feature.binCount() * Histograms.SUMS;
    this.starts = new int[eraCount];
    this.totals = new GradientSums[eraCount];
    this.lefts = new long[eraCount * Histograms.SUMS];
    Arrays.setAll(starts, feature::start);
    Arrays.setAll(totals, era -> GradientSums.of(feature, era, 1));
  }

  /// The feature's bins, summed over all eras.
  long[] pooled() {
    long[] pooled = new long[length];
    for (int start : starts) {
      for (int i = 0; i < length; i++) {
        pooled[i] += histogram[start + i];
      }
    }
    return pooled;
  }

  void clear() {
    Arrays.fill(lefts, 0);
  }

  void moveLeft(int bin) {
    for (int era = 0; era < starts.length; era++) {
      for (int sum = 0; sum < Histograms.SUMS; sum++) {
        lefts[era * Histograms.SUMS + sum] += histogram[starts[era] + bin * Histograms.SUMS + sum];
      }
    }
  }

  /// Judges the present sides, for [#agreement] and [#meanGain].
  void vote(double l2) {
    votes = 0;
    gain = 0;
    for (int era = 0; era < totals.length; era++) {
      int at = era * Histograms.SUMS;
      GradientSums left =
          new GradientSums(
              lefts[at + Histograms.GRADIENT],
              lefts[at + Histograms.HESSIAN],
              lefts[at + Histograms.COUNT]);
      GradientSums right = totals[era].minus(left);
      if (newton.allowsPart(left, totals.length) && newton.allowsPart(right, totals.length)) {
        votes += (int) Math.signum(value(left, l2) - value(right, l2));
        gain += gain(left, l2) + gain(right, l2) - gain(totals[era], l2);
      }
    }
  }

  int agreement() {
    return Math.abs(votes);
  }

  boolean agreeBy(double share) {
    return agreement() >= share * totals.length;
  }

  double meanGain() {
    return gain / totals.length;
  }

  private double value(GradientSums sums, double l2) {
    return newton.value(sums.gradient(), sums.hessian(), l2, -NO_BOUND, NO_BOUND);
  }

  private double gain(GradientSums sums, double l2) {
    return newton.gain(sums.gradient(), sums.hessian(), l2, value(sums, l2));
  }
}
