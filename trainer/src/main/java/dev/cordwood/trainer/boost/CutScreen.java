package dev.cordwood.trainer.boost;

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
  private final double[] gradients = new double[FeatureCuts.MAX_BINS];
  private final double[] hessians = new double[FeatureCuts.MAX_BINS];

  CutScreen(NewtonStep newton, double l2) {
    this.newton = newton;
    this.l2 = newton.inHessianUnits(l2);
  }

  /// Whether the two sides of every cut together gain less than `gain`. The feature's bins are in
  /// `histogram` from `start` on, and add up to `all`.
  boolean rulesOut(long[] histogram, int start, int binCount, GradientSums all, double gain) {
    if (all.count() >= MAX_ROWS) {
      return false;
    }
    int cuts = binCount - 1;
    accumulate(histogram, start + Histograms.SUMS, cuts);
    double score = newton.inScoreUnits(gain) * (1 - SLACK);
    return excess(cuts, 0, 0, all, score) <= 0
        && (histogram[start + Histograms.COUNT] == 0
            || excess(
                    cuts,
                    (double) histogram[start + Histograms.GRADIENT],
                    (double) histogram[start + Histograms.HESSIAN],
                    all,
                    score)
                <= 0);
  }

  private void accumulate(long[] histogram, int start, int count) {
    long gradient = 0;
    long hessian = 0;
    for (int i = 0; i < count; i++) {
      gradient += histogram[start + i * Histograms.SUMS + Histograms.GRADIENT];
      hessian += histogram[start + i * Histograms.SUMS + Histograms.HESSIAN];
      gradients[i] = (double) gradient;
      hessians[i] = (double) hessian;
    }
  }

  /// Is above 0 if `G^2 / (H + l2)`, summed over both sides of some cut, is above `score`. The
  /// missing values that go left have the given sums. The compiler vectorises the loop.
  private double excess(
      int cuts, double missingGradient, double missingHessian, GradientSums all, double score) {
    double allGradient = (double) all.gradient();
    double allHessian = (double) all.hessian();
    double most = 0;
    for (int i = 0; i < cuts; i++) {
      double left = gradients[i] + missingGradient;
      double right = allGradient - left;
      double hessian = hessians[i] + missingHessian;
      double leftCurve = hessian + l2;
      double rightCurve = allHessian - hessian + l2;
      double numerator = left * left * rightCurve + right * right * leftCurve;
      most = Math.max(most, numerator - score * (leftCurve * rightCurve));
    }
    return most;
  }
}
