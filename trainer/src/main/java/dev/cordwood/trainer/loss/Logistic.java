package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// The cross-entropy of one probability, or of one for each of several labels.
public record Logistic(TargetKind targets) implements LossFunction, Formula.Separable {
  @Override
  public Kind kind() {
    return Kind.LOGISTIC;
  }

  @Override
  public LossLink link() {
    return LossLink.LOGIT;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.logLoss();
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    double odds = exp(-margin);
    double yes = 1 / (1 + odds);
    pairs[at] = (float) (yes - target);
    pairs[at + 1] = (float) (yes * (odds * yes));
  }
}
