package dev.cordwood.trainer.support;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.MetricProvider;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;

/// The metrics that users have registered, and those that their providers offer.
public final class UserMetrics {
  private static final Map<String, Metric<?>> REGISTERED =
      new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER);

  private UserMetrics() {}

  public static void register(Metric<?> metric) {
    REGISTERED.put(checkedName(metric), metric);
  }

  /// By name, in any letter case. Providers are asked each time, since Spark can add a jar to a
  /// running driver.
  static SortedMap<String, Metric<?>> all() {
    SortedMap<String, Metric<?>> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try {
      for (MetricProvider provider : ServiceLoader.load(MetricProvider.class)) {
        for (Metric<?> metric : provider.metrics()) {
          if (all.put(checkedName(metric), metric) != null) {
            throw new IllegalArgumentException(
                "the metric '%s' is provided twice, the second time by %s"
                    .formatted(metric.name(), provider.getClass().getName()));
          }
        }
      }
    } catch (ServiceConfigurationError broken) {
      throw new IllegalArgumentException(
          "a provider of metrics cannot be loaded: " + broken.getMessage(), broken);
    }
    all.putAll(REGISTERED);
    return all;
  }

  private static String checkedName(Metric<?> metric) {
    String name = metric.name();
    if (!name.matches("\\p{L}[^,]*")) {
      throw new IllegalArgumentException(
          "a metric's name must start with a letter and have no comma, unlike '" + name + "'");
    }
    if (BuiltInMetrics.named(name).isPresent()) {
      throw new IllegalArgumentException(
          "'" + name + "' is a built-in metric; give yours another name");
    }
    return name;
  }
}
