package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Map;
import java.util.OptionalDouble;

/// Squared for residuals well below `delta`, and absolute for those well above it. The hessian is
/// that of the tightest parabola above the loss, since the true one vanishes for large residuals
/// and the steps would overshoot.
public record PseudoHuber(double delta) implements ResidualLoss {
  @Override
  public Kind kind() {
    return Kind.PSEUDO_HUBER;
  }

  @Override
  public double parameter() {
    return delta;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.mae();
  }

  @Override
  public void describe(Map<String, Object> fields) {
    fields.put("delta", delta);
  }

  @Override
  public Metric<?> trainingMetric() {
    return PairedLoss.mean(
        "pseudo-huber loss",
        (prediction, target) -> delta * (Math.hypot(delta, prediction - target) - delta));
  }

  @Override
  public OptionalDouble startingQuantile() {
    return OptionalDouble.of(0.5);
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    double scaled = (margin - target) / delta;
    double hessian = 1 / Math.sqrt(1 + scaled * scaled);
    pairs[at] = (float) ((margin - target) * hessian);
    pairs[at + 1] = (float) hessian;
  }
}
