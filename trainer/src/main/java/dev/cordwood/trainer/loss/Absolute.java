package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.OptionalDouble;

/// Half the absolute error, which is the pinball loss of the median.
public record Absolute() implements ResidualLoss {
  public static final String NAME = "absolute";

  private static final Quantile MEDIAN = new Quantile(0.5);

  @Override
  public Kind kind() {
    return MEDIAN.kind();
  }

  @Override
  public double parameter() {
    return MEDIAN.parameter();
  }

  @Override
  public Metric<?> metric() {
    return Metrics.mae();
  }

  @Override
  public OptionalDouble startingQuantile() {
    return MEDIAN.startingQuantile();
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    MEDIAN.derive(margin, target, pairs, at);
  }
}
