package dev.cordwood.trainer.support;

import dev.cordwood.trainer.metric.Average;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Reads the names of the built-in metrics.
final class BuiltInMetrics {
  static final int NDCG_DEPTH = 10;

  /// Those that measure predicted classes, and so take a threshold after an `@`.
  private static final Map<String, Metric<?>> OF_DECISIONS = ofDecisions();

  /// The averages over the classes' curves.
  private static final Map<String, Metric<?>> OF_CURVES =
      Arrays.stream(Average.values())
          .<Metric<?>>flatMap(each -> Stream.of(Metrics.auc(each), Metrics.averagePrecision(each)))
          .collect(Collectors.toUnmodifiableMap(Metric::name, metric -> metric));

  private BuiltInMetrics() {}

  /// Whether a name is that of a metric of predicted classes, without a threshold of its own.
  static boolean takesThreshold(String name) {
    return OF_DECISIONS.containsKey(name);
  }

  /// @throws IllegalArgumentException if the name's setting is out of range
  static Optional<Metric<?>> named(String text) {
    String[] parts = text.strip().toLowerCase(Locale.ROOT).replace('_', '-').split("@", 2);
    try {
      return parts.length == 1 ? plain(parts[0]) : withSetting(parts[0], parts[1]);
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "the metric '" + text + "' needs a number after the @", notANumber);
    }
  }

  private static Optional<Metric<?>> plain(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "rmse" -> Metrics.rmse();
          case "mae" -> Metrics.mae();
          case "r2" -> Metrics.r2();
          case "poisson-deviance" -> Metrics.poissonDeviance();
          case "gamma-deviance" -> Metrics.gammaDeviance();
          case "interval-coverage" -> Metrics.intervalCoverage();
          case "interval-width" -> Metrics.intervalWidth();
          case "log-loss", "logloss" -> Metrics.logLoss();
          case "focal-loss" -> Metrics.focalLoss(2);
          case "brier" -> Metrics.brier();
          case "auc" -> Metrics.auc();
          case "average-precision" -> Metrics.averagePrecision();
          case "ndcg" -> Metrics.ndcg(NDCG_DEPTH);
          default -> OF_DECISIONS.getOrDefault(name, OF_CURVES.get(name));
        });
  }

  private static Optional<Metric<?>> withSetting(String name, String setting) {
    return switch (name) {
      case "pinball" ->
          Optional.of(
              Metrics.pinball(
                  Arrays.stream(setting.split(",", -1))
                      .mapToDouble(Double::parseDouble)
                      .toArray()));
      case "tweedie-deviance" -> Optional.of(Metrics.tweedieDeviance(Double.parseDouble(setting)));
      case "focal-loss" -> Optional.of(Metrics.focalLoss(Double.parseDouble(setting)));
      case "ndcg" -> Optional.of(Metrics.ndcg(Integer.parseInt(setting)));
      default ->
          Optional.ofNullable(OF_DECISIONS.get(name))
              .map(metric -> Metrics.atThreshold(Double.parseDouble(setting), metric));
    };
  }

  private static Map<String, Metric<?>> ofDecisions() {
    Map<String, Metric<?>> byName = new HashMap<>();
    List.of(Metrics.accuracy(), Metrics.precision(), Metrics.recall(), Metrics.f1())
        .forEach(metric -> byName.put(metric.name(), metric));
    for (Average average : Average.values()) {
      List.of(Metrics.precision(average), Metrics.recall(average), Metrics.f1(average))
          .forEach(metric -> byName.put(metric.name(), metric));
    }
    return Map.copyOf(byName);
  }
}
