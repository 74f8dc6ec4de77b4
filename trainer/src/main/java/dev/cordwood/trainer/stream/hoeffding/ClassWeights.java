package dev.cordwood.trainer.stream.hoeffding;

/// Small sums over the weights of classes.
public final class ClassWeights {
  private ClassWeights() {}

  static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }

  /// Scales the weights to add up to 1, or makes them equal if all are 0.
  public static double[] normalize(double[] weights) {
    double sum = sum(weights);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = sum > 0 ? weights[i] / sum : 1.0 / weights.length;
    }
    return weights;
  }
}
