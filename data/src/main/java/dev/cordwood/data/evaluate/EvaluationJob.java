package dev.cordwood.data.evaluate;

import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.data.rows.LabelledTable;
import dev.cordwood.data.rows.TargetColumns;
import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores batches and keeps the state of each metric.
final class EvaluationJob {
  private static final int MAX_MATRIX_CLASSES = 50;
  private static final int INTERVAL_WIDTH = 3;

  private record Running<S extends Serializable>(Metric<S> metric, S state) {
    static <S extends Serializable> Running<S> of(Metric<S> metric) {
      return new Running<>(metric, metric.create());
    }

    void add(Evaluation batch) {
      batch.accumulate(metric, state);
    }

    double value() {
      return metric.finish(state);
    }
  }

  private final MeasuredModel model;

  private final List<String> classes;
  private final Map<String, Running<?>> metrics = new LinkedHashMap<>();
  private final Running<MeanState> coverage =
      Running.of(
          Metrics.mean(
              "interval-coverage",
              true,
              (ends, target) -> target[0] >= ends[1] && target[0] <= ends[2] ? 1 : 0));
  private final @Nullable Running<ConfusionMatrix> confusion;
  private final @Nullable TableWriter residuals;

  /// A query may span batches, so its rows wait here, with their predictions as the only feature.
  private final List<LabelledTable.Batch> ranked = new ArrayList<>();

  private long rowCount;
  private long unansweredCount;

  EvaluationJob(
      MeasuredModel model,
      Map<String, Metric<?>> asked,
      List<String> classes,
      TargetColumns jobs,
      @Nullable OutputStream residualFile) {
    this.model = model;
    this.classes = classes;
    asked.forEach((name, metric) -> metrics.put(name, Running.of(metric)));
    if (asked.isEmpty()) {
      MetricChoice.forTable(
              model.predicts(), classes.size(), jobs.targets().size(), jobs.group() >= 0)
          .forEach(metric -> metrics.put(metric.name(), Running.of(metric)));
    }
    this.confusion =
        classes.isEmpty() || classes.size() > MAX_MATRIX_CLASSES
            ? null
            : Running.of(Metrics.confusionMatrix(classes.size()));
    List<String> names = ResultColumns.numbered("residual", jobs.targets().size());
    try {
      this.residuals =
          residualFile == null ? null : TableWriter.csv(residualFile, List.of(), names);
    } catch (IOException failure) {
      throw new OutputFailure(failure);
    }
  }

  void add(LabelledTable.Batch batch) {
    float[] results = model.results().apply(batch);
    int width = results.length / batch.rowCount();
    boolean hasSeveralLabels = model.predicts() == Predicts.CLASSES && model.classCount() == 0;
    if (hasSeveralLabels && results.length != batch.targets().length) {
      throw new DataException(
          "the model predicts " + width + " labels, and needs a target for each");
    }
    rowCount += batch.rowCount();
    if (residuals != null) {
      writeResiduals(residuals, batch, results);
    }
    int[] answered =
        IntStream.range(0, batch.rowCount())
            .filter(row -> !Float.isNaN(results[row * width]))
            .toArray();
    unansweredCount += batch.rowCount() - answered.length;
    if (answered.length == batch.rowCount()) {
      measure(batch, results);
    } else if (answered.length > 0) {
      measure(batch.only(answered), LabelledTable.Batch.rowsOf(results, width, answered));
    }
  }

  /// The rows that were scored so far.
  long rowCount() {
    return rowCount;
  }

  /// Those of them that the model gave no result, and that no metric counts.
  long unansweredCount() {
    return unansweredCount;
  }

  private void writeResiduals(TableWriter writer, LabelledTable.Batch batch, float[] results) {
    float[] values = Evaluation.of(predictionsIn(results), batch.dataset()).residuals();
    OutputFailure.during(
        () ->
            writer.write(writer.encode(batch.rowCount(), (unusedRow, unusedColumn) -> "", values)));
  }

  private void measure(LabelledTable.Batch batch, float[] results) {
    Dataset rows = batch.dataset();
    float[] predictions = predictionsIn(results);
    Evaluation evaluation = Evaluation.of(predictions, rows);
    metrics.values().stream()
        .filter(each -> !each.metric().observesGroups())
        .forEach(each -> each.add(evaluation));
    if (confusion != null) {
      confusion.add(evaluation);
    }
    if (model.hasIntervals()) {
      coverage.add(Evaluation.of(results, rows));
    }
    if (metrics.values().stream().anyMatch(each -> each.metric().observesGroups())) {
      double[] scores = MeasuredModel.widened(predictions);
      ranked.add(
          new LabelledTable.Batch(
              scores,
              scores.length / batch.rowCount(),
              batch.targets(),
              batch.weights(),
              batch.groups(),
              new int[0],
              new float[0]));
    }
  }

  Measurements finish(String tableName) {
    if (!ranked.isEmpty()) {
      LabelledTable.Batch rows = LabelledTable.Batch.join(ranked, tableName);
      Evaluation all = Evaluation.of(narrow(rows.values()), rows.dataset());
      metrics.values().stream()
          .filter(each -> each.metric().observesGroups())
          .forEach(each -> each.add(all));
    }
    if (residuals != null) {
      OutputFailure.during(residuals::finish);
    }
    Map<String, Double> values = new LinkedHashMap<>();
    metrics.forEach((name, metric) -> values.put(name, metric.value()));
    if (model.hasIntervals()) {
      values.put(coverage.metric().name(), coverage.value());
    }
    return new Measurements(
        rowCount - unansweredCount, values, classes, confusion == null ? null : confusion.state());
  }

  private float[] predictionsIn(float[] results) {
    if (!model.hasIntervals()) {
      return results;
    }
    float[] first = new float[results.length / INTERVAL_WIDTH];
    for (int row = 0; row < first.length; row++) {
      first[row] = results[row * INTERVAL_WIDTH];
    }
    return first;
  }

  private static float[] narrow(double[] values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
