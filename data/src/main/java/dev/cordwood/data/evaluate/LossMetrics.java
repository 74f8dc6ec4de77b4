package dev.cordwood.data.evaluate;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/// The metric of the loss that a regression was trained with, where RMSE and MAE are not that and
/// the model tells enough.
final class LossMetrics {
  private LossMetrics() {}

  static List<Metric<?>> of(Forest forest) {
    String objective = forest.objective().toLowerCase(Locale.ROOT);
    Optional<Metric<?>> metric = Optional.empty();
    if (objective.contains("poisson")) {
      metric = Optional.of(Metrics.poissonDeviance());
    } else if (objective.contains("gamma")) {
      metric = Optional.of(Metrics.gammaDeviance());
    } else if (objective.equals("tweedie")) {
      metric = setting(forest, "power").filter(power -> power >= 1).map(Metrics::tweedieDeviance);
    } else if (objective.equals("quantile")) {
      metric = setting(forest, "quantile").filter(at -> at > 0 && at < 1).map(Metrics::pinball);
    }
    return metric.stream().toList();
  }

  private static Optional<Double> setting(Forest forest, String name) {
    return Pattern.compile("\"" + name + "\": ?(\\d\\.\\d+(E-\\d+)?)")
        .matcher(forest.provenance().orElse(""))
        .results()
        .findFirst()
        .map(found -> Double.valueOf(found.group(1)));
  }
}
