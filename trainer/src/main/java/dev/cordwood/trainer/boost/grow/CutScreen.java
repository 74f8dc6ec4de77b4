package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Histograms;

/// Tells quickly whether any cut of a numeric feature could gain as much as a known split. Most
/// features have none, and need no search. It holds for one era without an L1 penalty or monotone
/// constraints, and serves one thread.
final class CutScreen {
  /// A cut that scores this share less than a rival cannot gain as much, however both are rounded.
  private static final double SLACK = 1e-9;

  /// With fewer rows, every sum is exact as a double.
  private static final long MAX_ROWS = 1 << 23;

  private final NewtonStep newton;
  private final double l2;
  private final int minRows;

  private double[] gradients = new double[0];
  private double[] hessians = gradients;
  private long[] histogram = new long[0];
  private int start;
  private int cuts;

  CutScreen(NewtonStep newton, GrowthRules rules) {
    this.newton = newton;
    this.l2 = newton.inHessianUnits(rules.l2());
    this.minRows = rules.minLeafRows();
  }

  /// Turns to the feature whose bins are in `sums` from `first` on.
  void load(long[] sums, int first, int binCount) {
    if (binCount > gradients.length) {
      gradients = new double[Math.min(2 * binCount, FeatureCuts.MAX_BINS)];
      hessians = new double[gradients.length];
    }
    histogram = sums;
    start = first;
    cuts = binCount - 1;
    long gradient = 0;
    long hessian = 0;
    for (int i = 0; i < binCount - 1; i++) {
      int at = first + (i + 1) * Histograms.SUMS;
      gradient += sums[at + Histograms.GRADIENT];
      hessian += sums[at + Histograms.HESSIAN];
      gradients[i] = (double) gradient;
      hessians[i] = (double) hessian;
    }
  }

  /// Whether the two sides of every cut that leaves them enough rows together gain less than
  /// `gain`. The feature's bins add up to `all`.
  boolean rulesOut(boolean missingGoesLeft, GradientSums all, double gain) {
    if (all.count() >= MAX_ROWS) {
      return false;
    }
    long missing = histogram[start + Histograms.COUNT];
    int from = -1;
    for (long left = missingGoesLeft ? missing : 0; left < minRows && from < cuts - 1; ) {
      left += count(++from);
    }
    int to = cuts;
    for (long right = missingGoesLeft ? 0 : missing; right < minRows && to > 0; ) {
      right += count(--to);
    }
    double leftGradient = missingGoesLeft ? (double) histogram[start + Histograms.GRADIENT] : 0;
    double leftHessian = missingGoesLeft ? (double) histogram[start + Histograms.HESSIAN] : 0;
    double score = newton.inScoreUnits(gain) * (1 - SLACK);
    return !exceeds(Math.max(0, from), to, leftGradient, leftHessian, all, score);
  }

  /// The rows in the last bin on the left of a cut.
  private long count(int cut) {
    return histogram[start + (cut + 1) * Histograms.SUMS + Histograms.COUNT];
  }

  /// Whether `G^2 / (H + l2)`, summed over both sides of one of the cuts, is above `score`. The
  /// missing values that go left have the given sums. The compiler vectorises the loop.
  private boolean exceeds(
      int from,
      int to,
      double missingGradient,
      double missingHessian,
      GradientSums all,
      double score) {
    double allGradient = (double) all.gradient();
    double allHessian = (double) all.hessian();
    double most = 0;
    for (int i = from; i < to; i++) {
      double left = gradients[i] + missingGradient;
      double right = allGradient - left;
      double hessian = hessians[i] + missingHessian;
      double leftCurve = hessian + l2;
      double rightCurve = allHessian - hessian + l2;
      double numerator = left * left * rightCurve + right * right * leftCurve;
      most = Math.max(most, numerator - score * (leftCurve * rightCurve));
    }
    return most > 0;
  }
}
