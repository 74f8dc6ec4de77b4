package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// The cross-entropy of `k` classes. The hessian is multiplied by `k / (k - 1)`, as `k` margins
/// have `k - 1` degrees of freedom.
public record Softmax() implements LossFunction, Formula.Joint {
  @Override
  public Kind kind() {
    return Kind.SOFTMAX;
  }

  @Override
  public TargetKind targets() {
    return TargetKind.CLASS;
  }

  @Override
  public LossLink link() {
    return LossLink.MULTINOMIAL_LOGIT;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.logLoss();
  }

  @Override
  public void derive(double[] margins, int label, float[][] pairs, int at) {
    toProbabilities(margins);
    writePairs(margins, label, 1, 1, pairs, at);
  }

  static void toProbabilities(double[] margins) {
    double largest = margins[0];
    for (double margin : margins) {
      largest = margin > largest ? margin : largest;
    }
    double total = 0;
    for (int output = 0; output < margins.length; output++) {
      margins[output] = exp(margins[output] - largest);
      total += margins[output];
    }
    for (int output = 0; output < margins.length; output++) {
      margins[output] /= total;
    }
  }

  /// Writes the derivatives at these probabilities, multiplied by the two factors.
  static void writePairs(
      double[] chances,
      int label,
      double gradientFactor,
      double hessianFactor,
      float[][] pairs,
      int at) {
    double curvature = chances.length / (chances.length - 1.0) * hessianFactor;
    for (int output = 0; output < chances.length; output++) {
      double chance = chances[output];
      pairs[output][at] = (float) (gradientFactor * (output == label ? chance - 1 : chance));
      pairs[output][at + 1] = (float) (curvature * (chance * (1 - chance)));
    }
  }
}
