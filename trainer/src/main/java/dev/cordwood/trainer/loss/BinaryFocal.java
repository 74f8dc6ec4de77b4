package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;
import static dev.cordwood.kernels.train.PortableMath.log;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// The focal loss of two classes that share one margin. The true hessian can be negative, so the
/// logistic one is scaled to match it at both ends.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BinaryFocal(double gamma, double[] alphas)
    implements LossFunction, Formula.Separable {
  /// Keeps the logarithms finite.
  private static final double MIN_PROBABILITY = 1e-15;

  @Override
  public Kind kind() {
    return Kind.BINARY_FOCAL;
  }

  @Override
  public double parameter() {
    return gamma;
  }

  @Override
  public TargetKind targets() {
    return TargetKind.CLASS_OR_BINARY;
  }

  @Override
  public LossLink link() {
    return LossLink.LOGIT;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.focalLoss(gamma, alphas);
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    double odds = exp(-margin);
    double yes = 1 / (1 + odds);
    double right = target == 1 ? yes : odds * yes;
    double factor = gradientFactor(right, gamma, alphas[(int) target]);
    pairs[at] = (float) ((yes - target) * factor);
    pairs[at + 1] = (float) (yes * (odds * yes) * (factor * (1 + gamma * right)));
  }

  /// The focal gradient over the cross-entropy gradient, when the right class has this probability.
  static double gradientFactor(double probability, double gamma, double alpha) {
    double right = probability < MIN_PROBABILITY ? MIN_PROBABILITY : probability;
    double wrong = 1 - right < MIN_PROBABILITY ? MIN_PROBABILITY : 1 - right;
    return alpha * exp(gamma * log(wrong)) * (1 - gamma * right * log(right) / wrong);
  }
}
