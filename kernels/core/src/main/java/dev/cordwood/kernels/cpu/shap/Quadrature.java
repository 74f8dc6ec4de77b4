package dev.cordwood.kernels.cpu.shap;

/// A Gauss-Legendre rule on `[0, 1]`: with `n` points it integrates polynomials of degree below
/// `2n` exactly.
final class Quadrature {
  private static final int NEWTON_STEPS = 12;

  final double[] points;
  final double[] weights;

  Quadrature(int n) {
    points = new double[n];
    weights = new double[n];
    for (int i = 0; i < n; i++) {
      double x = StrictMath.cos(Math.PI * (i + 0.75) / (n + 0.5));
      double slope = 1;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double value = 1;
        double previous = 0;
        for (int degree = 1; degree <= n; degree++) {
          double next = ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree;
          previous = value;
          value = next;
        }
        slope = n * (x * value - previous) / (x * x - 1);
        x -= value / slope;
      }
      points[i] = (1 - x) / 2;
      weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
  }
}
