package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// For amounts above 0, whose spread grows in proportion to their mean. Its derivatives are those
/// of the Tweedie loss at the power 2.
public record Gamma() implements LossFunction, Formula.Separable {
  private static final Tweedie AS_TWEEDIE = new Tweedie(2);

  @Override
  public Kind kind() {
    return AS_TWEEDIE.kind();
  }

  @Override
  public double parameter() {
    return AS_TWEEDIE.parameter();
  }

  @Override
  public TargetKind targets() {
    return TargetKind.POSITIVE;
  }

  @Override
  public LossLink link() {
    return LossLink.LOG;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.gammaDeviance();
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    AS_TWEEDIE.derive(margin, target, pairs, at);
  }
}
