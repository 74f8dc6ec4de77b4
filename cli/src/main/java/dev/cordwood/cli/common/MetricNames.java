package dev.cordwood.cli.common;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.MetricChoice;

/// The metrics by their names on the command line.
public final class MetricNames {
  public static final String CHOICES = MetricChoice.NAMES;

  private MetricNames() {}

  public static Metric<?> parse(String text) {
    return Failure.checkingOptions(() -> MetricChoice.named(text));
  }
}
