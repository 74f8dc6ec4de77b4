package dev.cordwood.learners.fedart;

import java.util.Arrays;
import java.util.Random;

/// Draws from the symmetric Dirichlet distribution, as gamma variates over their sum.
final class Dirichlet {
  private Dirichlet() {}

  static double[] draw(int size, double concentration, Random random) {
    double[] logs = new double[size];
    Arrays.setAll(logs, unused -> logOfGamma(concentration, random));
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] variates = Arrays.stream(logs).map(log -> StrictMath.exp(log - largest)).toArray();
    double sum = Arrays.stream(variates).sum();
    return Arrays.stream(variates).map(variate -> variate / sum).toArray();
  }

  /// Marsaglia and Tsang's method for `shape + 1`, scaled down by `U^(1 / shape)`. At a small shape
  /// the variate itself would underflow.
  private static double logOfGamma(double shape, Random random) {
    double d = shape + 2.0 / 3;
    while (true) {
      double normal = random.nextGaussian();
      double root = 1 + normal / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && logOfUniform(random) < normal * normal / 2 + d * (1 - v + StrictMath.log(v))) {
        return StrictMath.log(d * v) + logOfUniform(random) / shape;
      }
    }
  }

  private static double logOfUniform(Random random) {
    return StrictMath.log(1 - random.nextDouble());
  }
}
