package dev.cordwood.data.evaluate;

import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.data.rows.WholeTable;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.MetricChoice;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/// The usual metrics of a [LearnerPredictor], or of several alike, over the rows that it is given.
public final class FitMeasures {
  private final Map<Metric<MeanState>, MeanState> states = new LinkedHashMap<>();

  public FitMeasures(LearnerPredictor like) {
    MetricChoice.forRows(MeasuredModel.predicts(like))
        .forEach(metric -> states.put(metric, metric.create()));
  }

  public static FitMeasures of(LearnerPredictor model, WholeTable rows) {
    FitMeasures measures = new FitMeasures(model);
    measures.add(model, rows);
    return measures;
  }

  public void add(LearnerPredictor model, WholeTable rows) {
    for (int row = 0; row < rows.rowCount(); row++) {
      double[] predictions = MeasuredModel.resultsOf(model, rows.row(row));
      double[] target = {rows.labels().targets()[row]};
      double weight = rows.labels().weight(row);
      states.forEach((metric, state) -> metric.accumulate(state, predictions, target, weight));
    }
  }

  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    states.forEach((metric, state) -> values.put(metric.name(), metric.finish(state)));
    return values;
  }

  /// Such as `rmse 1.5, mae 1.2`.
  public String text() {
    return values().entrySet().stream()
        .map(value -> value.getKey() + " " + Decimals.brief(value.getValue()))
        .collect(Collectors.joining(", "));
  }
}
