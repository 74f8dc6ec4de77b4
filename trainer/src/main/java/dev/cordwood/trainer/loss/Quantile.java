package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Map;
import java.util.OptionalDouble;

/// The pinball loss. The hessian is 1, as the true one is 0.
public record Quantile(double quantile) implements ResidualLoss {
  @Override
  public Kind kind() {
    return Kind.QUANTILE;
  }

  @Override
  public double parameter() {
    return quantile;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.pinball(quantile);
  }

  @Override
  public void describe(Map<String, Object> fields) {
    fields.put("quantile", quantile);
  }

  @Override
  public OptionalDouble startingQuantile() {
    return OptionalDouble.of(quantile);
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    pairs[at] = (float) (margin >= target ? 1 - quantile : -quantile);
    pairs[at + 1] = 1;
  }
}
