package dev.cordwood.trainer.metric;

import java.util.List;

/// Offers metrics of your own to [Metrics#named], and so to the command's `--metric` and to Spark's
/// `metricName`. It is found by [java.util.ServiceLoader]: name your class in the file
/// `META-INF/services/dev.cordwood.trainer.metric.MetricProvider` of its jar, or in its module's
/// `provides`.
public interface MetricProvider {
  /// The metrics. Each is known by its [Metric#name], which must be as [Metrics#register] asks.
  List<Metric<?>> metrics();
}
