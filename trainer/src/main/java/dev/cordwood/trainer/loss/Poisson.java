package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// For counts. The hessian is doubled, which damps the steps of leaves that hold only zeros.
public record Poisson() implements LossFunction, Formula.Separable {
  @Override
  public Kind kind() {
    return Kind.POISSON;
  }

  @Override
  public TargetKind targets() {
    return TargetKind.AMOUNTS;
  }

  @Override
  public LossLink link() {
    return LossLink.LOG;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.rmse();
  }

  @Override
  public Metric<?> trainingMetric() {
    return PairedLoss.mean("Poisson deviance", Poisson::deviance);
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    double mean = exp(margin);
    pairs[at] = (float) (mean - target);
    pairs[at + 1] = (float) (2 * mean);
  }

  private static double deviance(double prediction, double target) {
    double mean = Math.max(prediction, Float.MIN_VALUE);
    return 2 * (mean - target + (target == 0 ? 0 : target * Math.log(target / mean)));
  }
}
