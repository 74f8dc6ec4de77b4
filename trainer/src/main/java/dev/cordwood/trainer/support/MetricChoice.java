package dev.cordwood.trainer.support;

import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/// Which metric a name stands for, and which metrics measure a model when its user names none.
public final class MetricChoice {
  public static final String NAMES =
      "rmse, mae, pinball@Q, log-loss, focal-loss[@GAMMA], accuracy, auc or ndcg[@DEPTH]";

  private static final int NDCG_DEPTH = 10;

  /// What a model says of a row.
  public enum Predicts {
    VALUES,
    /// A class, without probabilities.
    CLASSES,
    PROBABILITIES
  }

  private MetricChoice() {}

  /// One of the [#NAMES], in any letter case.
  ///
  /// @throws IllegalArgumentException if it is none, or its setting is out of range
  public static Metric<?> named(String text) {
    String[] parts = text.toLowerCase(Locale.ROOT).split("@", 2);
    Optional<String> setting = Arrays.stream(parts).skip(1).findFirst();
    try {
      return switch (parts[0] + (setting.isPresent() ? "@" : "")) {
        case "rmse" -> Metrics.rmse();
        case "mae" -> Metrics.mae();
        case "pinball@" -> Metrics.pinball(Double.parseDouble(parts[1]));
        case "log-loss", "logloss" -> Metrics.logLoss();
        case "focal-loss", "focal-loss@" ->
            Metrics.focalLoss(Double.parseDouble(setting.orElse("2")));
        case "accuracy" -> Metrics.accuracy();
        case "auc" -> Metrics.auc();
        case "ndcg", "ndcg@" -> Metrics.ndcg(setting.map(Integer::parseInt).orElse(NDCG_DEPTH));
        default ->
            throw new IllegalArgumentException(
                "there is no metric '" + text + "'; choose " + NAMES);
      };
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "the metric '" + text + "' needs a number after the @", notANumber);
    }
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
    if (predicts == Predicts.VALUES && hasQueries) {
      return List.of(Metrics.ndcg(NDCG_DEPTH));
    }
    if (predicts != Predicts.PROBABILITIES) {
      return List.copyOf(forRows(predicts));
    }
    if (classCount == 0 && targetCount == 1) {
      // The targets are probabilities themselves.
      return List.of(Metrics.logLoss());
    }
    return classCount == 2
        ? List.of(Metrics.auc(), Metrics.logLoss(), Metrics.accuracy())
        : List.of(Metrics.logLoss(), Metrics.accuracy());
  }
}
