package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Decimals;
import dev.cordwood.cli.score.Predictor;
import dev.cordwood.cli.tables.WholeTable;
import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// The usual metrics of a [Predictor], or of several alike, over the rows that it is given.
final class FitMeasures {
  private final Map<Metric<MeanState>, MeanState> states = new LinkedHashMap<>();

  FitMeasures(Predictor like) {
    List<Metric<MeanState>> metrics =
        switch (like.scoreKind()) {
          case NONE -> List.of(Metrics.rmse(), Metrics.mae());
          case PROBABILITIES -> List.of(Metrics.accuracy(), Metrics.logLoss());
          case MARGINS -> List.of(Metrics.accuracy());
        };
    metrics.forEach(metric -> states.put(metric, metric.create()));
  }

  static FitMeasures of(Predictor model, WholeTable rows) {
    FitMeasures measures = new FitMeasures(model);
    measures.add(model, rows);
    return measures;
  }

  void add(Predictor model, WholeTable rows) {
    for (int row = 0; row < rows.rowCount(); row++) {
      double[] predictions = model.measured(rows.row(row));
      double[] target = {rows.labels().targets()[row]};
      double weight = rows.labels().weight(row);
      states.forEach((metric, state) -> metric.accumulate(state, predictions, target, weight));
    }
  }

  Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    states.forEach((metric, state) -> values.put(metric.name(), metric.finish(state)));
    return values;
  }

  /// Such as `rmse 1.5, mae 1.2`.
  String text() {
    return values().entrySet().stream()
        .map(value -> value.getKey() + " " + Decimals.brief(value.getValue()))
        .collect(Collectors.joining(", "));
  }
}
