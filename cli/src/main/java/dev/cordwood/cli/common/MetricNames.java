package dev.cordwood.cli.common;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/// The metrics by their names on the command line.
public final class MetricNames {
  public static final String CHOICES =
      "rmse, mae, pinball@Q, log-loss, focal-loss[@GAMMA], accuracy, auc or ndcg[@DEPTH]";

  private MetricNames() {}

  public static Metric<?> parse(String text) {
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
        case "ndcg", "ndcg@" -> Metrics.ndcg(Integer.parseInt(setting.orElse("10")));
        default -> throw Failure.wrongCall("there is no metric '" + text + "'; choose " + CHOICES);
      };
    } catch (NumberFormatException _) {
      throw Failure.wrongCall("the metric '" + text + "' needs a number after the @");
    } catch (IllegalArgumentException wrong) {
      throw Failure.wrongCall(String.valueOf(wrong.getMessage()));
    }
  }
}
