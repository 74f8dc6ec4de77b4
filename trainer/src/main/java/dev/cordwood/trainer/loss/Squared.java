package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// Half the squared error.
public record Squared() implements ResidualLoss {
  @Override
  public Kind kind() {
    return Kind.SQUARED;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.rmse();
  }

  @Override
  public Metric<?> trainingMetric() {
    return PairedLoss.mean(
        "mean squared error",
        (prediction, target) -> (prediction - target) * (prediction - target));
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    pairs[at] = (float) (margin - target);
    pairs[at + 1] = 1;
  }
}
