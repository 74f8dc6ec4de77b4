package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.FixedPoint;

/// A leaf's best value and what it gains, by the second-order model of the loss.
final class NewtonStep {
  private final GrowthRules rules;
  private final double gradientUnit;
  private final double hessianUnit;
  private final long minHessian;

  NewtonStep(GrowthRules rules, FixedPoint scale) {
    this.rules = rules;
    this.gradientUnit = 1.0 / scale.gradientFactor();
    this.hessianUnit = 1.0 / scale.hessianFactor();
    this.minHessian =
        Math.max(rules.l2() > 0 ? 0 : 1, (long) Math.ceil(inHessianUnits(rules.minLeafHessian())));
  }

  double inHessianUnits(double value) {
    return value / hessianUnit;
  }

  /// A gain as `G^2 / (H + l2)` of fixed-point sums.
  double inScoreUnits(double gain) {
    return gain * hessianUnit / (gradientUnit * gradientUnit);
  }

  /// The least fixed-point sum of hessians in a leaf.
  long minHessian() {
    return minHessian;
  }

  /// Whether rows with these sums may form a leaf.
  boolean allowsLeaf(long hessian, long count) {
    return count >= rules.minLeafRows() && hessian >= minHessian;
  }

  /// Whether these sums make up one of that many equal parts of the smallest leaf.
  boolean allowsPart(GradientSums sums, int parts) {
    return sums.count() * parts >= rules.minLeafRows()
        && (double) sums.hessian() * parts >= minHessian;
  }

  /// `-G / (H + l2)`, after the L1 penalty and within the bounds; 0 without any curvature.
  double value(long gradient, long hessian, double l2, double low, double high) {
    double curvature = hessian * hessianUnit + l2;
    double value = curvature > 0 ? -rules.shrink(gradient * gradientUnit) / curvature : 0;
    return value < low ? low : value > high ? high : value;
  }

  /// Twice the fall in the loss when a leaf takes this value: `G^2 / (H + l2)` at its best.
  double gain(long gradient, long hessian, double l2, double value) {
    return -value * (2 * gradient * gradientUnit + (hessian * hessianUnit + l2) * value)
        - 2 * rules.l1() * Math.abs(value);
  }
}
