package dev.cordwood.trainer.support;

import dev.cordwood.trainer.metric.Average;
import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// Which metric a name stands for, and which metrics measure a model when its user names none.
public final class MetricChoice {
  public static final String NAMES =
      "rmse, mae, r2, poisson-deviance, gamma-deviance, tweedie-deviance@POWER, pinball@Q[,Q...], "
          + "interval-coverage, interval-width, log-loss, focal-loss[@GAMMA], brier, "
          + "auc or average-precision (each with [-macro|-weighted|-micro]), accuracy[@THRESHOLD], "
          + "precision, recall or f1 (each with [-macro|-weighted|-micro][@THRESHOLD]), or ndcg[@DEPTH]";

  /// What a model says of a row.
  public enum Predicts {
    VALUES,
    /// A class, without probabilities.
    CLASSES,
    PROBABILITIES
  }

  private MetricChoice() {}

  /// One of the [#NAMES] or a user's metric, in any letter case.
  ///
  /// @throws IllegalArgumentException if it is none, or its setting is out of range
  public static Metric<?> named(String text) {
    return BuiltInMetrics.named(text).orElseGet(() -> usersMetric(text));
  }

  /// The metrics of a list that was split at its commas, by their names as given. A bare number is
  /// a further quantile of the name before it.
  public static Map<String, Metric<?>> allNamed(List<String> texts) {
    Map<String, Metric<?>> metrics = new LinkedHashMap<>();
    if (!texts.isEmpty()) {
      for (String name : String.join(",", texts).split(",(?!\\s*[.\\d])", -1)) {
        metrics.put(name.strip(), named(name.strip()));
      }
    }
    return metrics;
  }

  /// The metric at a threshold, if it is a built-in one of predicted classes that has none yet.
  public static Metric<?> deciding(Metric<?> metric, double threshold) {
    return BuiltInMetrics.takesThreshold(metric.name())
        ? Metrics.atThreshold(threshold, metric)
        : metric;
  }

  /// The metrics that suit any rows, of a stream too. A saved run holds them in this order.
  public static List<Metric<MeanState>> forRows(Predicts predicts) {
    return switch (predicts) {
      case VALUES -> List.of(Metrics.rmse(), Metrics.mae());
      case CLASSES -> List.of(Metrics.accuracy());
      case PROBABILITIES -> List.of(Metrics.accuracy(), Metrics.logLoss());
    };
  }

  /// The metrics for a table whose targets are known. `classCount` is 0 unless each row has one
  /// class.
  public static List<Metric<?>> forTable(
      Predicts predicts, int classCount, int targetCount, boolean hasQueries) {
    if (predicts == Predicts.VALUES) {
      return hasQueries
          ? List.of(Metrics.ndcg(BuiltInMetrics.NDCG_DEPTH))
          : List.of(Metrics.rmse(), Metrics.mae(), Metrics.r2());
    }
    if (classCount == 0 && targetCount == 1) {
      // The targets are probabilities themselves.
      return predicts == Predicts.PROBABILITIES
          ? List.of(Metrics.logLoss(), Metrics.brier())
          : List.of(Metrics.accuracy());
    }
    List<Metric<?>> metrics = new ArrayList<>();
    if (predicts == Predicts.PROBABILITIES) {
      metrics.addAll(
          classCount == 2
              ? List.of(
                  Metrics.auc(), Metrics.averagePrecision(), Metrics.logLoss(), Metrics.brier())
              : List.of(Metrics.logLoss()));
    }
    metrics.add(Metrics.accuracy());
    metrics.addAll(
        classCount == 2
            ? List.of(Metrics.precision(), Metrics.recall(), Metrics.f1())
            : List.of(
                Metrics.precision(Average.MACRO),
                Metrics.recall(Average.MACRO),
                Metrics.f1(Average.MACRO)));
    return List.copyOf(metrics);
  }

  private static Metric<?> usersMetric(String name) {
    Map<String, Metric<?>> own = UserMetrics.all();
    Metric<?> metric = own.get(name);
    if (metric == null) {
      throw new IllegalArgumentException(
          "there is no metric '%s'; choose %s%s"
              .formatted(
                  name,
                  NAMES,
                  own.isEmpty() ? "" : "; or of your own, " + String.join(", ", own.keySet())));
    }
    return metric;
  }
}
