package dev.cordwood.kernels.cpu.shap;

import java.util.Arrays;

/// Up to four points of a Gauss-Legendre rule on `[0, 1]`, which one pass through a tree takes
/// together. A rule of `n` points integrates polynomials of degree below `2n` exactly.
final class Quadrature {
  static final int MAX_POINTS = 4;

  private static final int NEWTON_STEPS = 12;

  /// The number of points. Points without weight fill the arrays up to [#MAX_POINTS].
  final int count;

  final double[] points;
  final double[] weights;

  /// `1 - t` for each point `t`.
  final double[] rests = new double[MAX_POINTS];

  /// `1 / (t (1 - t))` for each point `t`.
  final double[] scales = new double[MAX_POINTS];

  private Quadrature(double[] points, double[] weights) {
    this.count = points.length;
    this.points = Arrays.copyOf(points, MAX_POINTS);
    this.weights = Arrays.copyOf(weights, MAX_POINTS);
    Arrays.fill(this.points, count, MAX_POINTS, 0.5);
    Arrays.setAll(rests, point -> 1 - this.points[point]);
    Arrays.setAll(scales, point -> 1 / (this.points[point] * rests[point]));
  }

  /// The size of the rule for paths with up to this many players.
  static int sizeFor(int players) {
    return (players + 1) / 2;
  }

  /// The rule of `n` points, in parts of even size.
  static Quadrature[] parts(int n) {
    double[] points = new double[n];
    double[] weights = new double[n];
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
    Quadrature[] parts = new Quadrature[Math.ceilDiv(n, MAX_POINTS)];
    for (int part = 0; part < parts.length; part++) {
      int from = part * n / parts.length;
      int to = (part + 1) * n / parts.length;
      parts[part] =
          new Quadrature(
              Arrays.copyOfRange(points, from, to), Arrays.copyOfRange(weights, from, to));
    }
    return parts;
  }

  /// The `τ` of a split whose player's earlier splits the row has passed, if those let `share` of
  /// the training weight through.
  double chance(int point, double share) {
    return points[point] / (share * rests[point] + points[point]);
  }

  /// The derivative of a `τ` by `t`, given the point's entry in [#scales].
  static double slope(double chance, double scale) {
    return (1 - chance) * chance * scale;
  }
}
