package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.ResultNames;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.MeanState;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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

  private final EvaluatedModel model;

  private final List<String> classes;
  private final Map<String, Running<?>> metrics = new LinkedHashMap<>();
  private final Running<MeanState> coverage =
      Running.of(
          Metrics.mean(
              "interval-coverage",
              true,
              (ends, target) -> target[0] >= ends[1] && target[0] <= ends[2] ? 1 : 0));
  private final @Nullable Running<ConfusionMatrix> confusion;
  private final @Nullable Destination residualFile;
  private final @Nullable TableWriter residuals;

  /// A query may span batches, so its rows wait here, with their predictions as the only feature.
  private final List<LabelledTable.Batch> ranked = new ArrayList<>();

  private long rowCount;

  EvaluationJob(
      EvaluatedModel model,
      Map<String, Metric<?>> asked,
      List<String> classes,
      TargetOptions.Columns jobs,
      @Nullable Destination residualFile) {
    this.model = model;
    this.classes = classes;
    asked.forEach((name, metric) -> metrics.put(name, Running.of(metric)));
    if (asked.isEmpty()) {
      suiting(model, classes.size(), jobs)
          .forEach(metric -> metrics.put(metric.name(), Running.of(metric)));
    }
    this.confusion =
        classes.isEmpty() || classes.size() > MAX_MATRIX_CLASSES
            ? null
            : Running.of(Metrics.confusionMatrix(classes.size()));
    List<String> names = ResultNames.numbered("residual", jobs.targets().size());
    this.residualFile = residualFile;
    this.residuals =
        residualFile == null
            ? null
            : residualFile.produce(out -> TableWriter.csv(out, List.of(), names));
  }

  void add(LabelledTable.Batch batch) {
    rowCount += batch.rowCount();
    Dataset rows = batch.dataset();
    float[] results = model.results(batch);
    float[] predictions = model.hasIntervals() ? firstOfEachRow(results) : results;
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
    if (residualFile != null && residuals != null) {
      TableWriter writer = residuals;
      residualFile.write(
          _ -> writer.write(writer.encode(batch.rowCount(), (_, _) -> "", evaluation.residuals())));
    }
    if (metrics.values().stream().anyMatch(each -> each.metric().observesGroups())) {
      double[] scores =
          IntStream.range(0, predictions.length).mapToDouble(i -> predictions[i]).toArray();
      ranked.add(
          new LabelledTable.Batch(
              scores,
              scores.length / batch.rowCount(),
              batch.targets(),
              batch.weights(),
              batch.groups(),
              batch.eras()));
    }
  }

  EvaluationReport finish() {
    if (!ranked.isEmpty()) {
      double[] scores =
          ranked.stream().flatMapToDouble(batch -> Arrays.stream(batch.values())).toArray();
      int[] groups = ranked.stream().flatMapToInt(batch -> Arrays.stream(batch.groups())).toArray();
      Dataset rows =
          new LabelledTable.Batch(
                  scores,
                  scores.length / Math.toIntExact(rowCount),
                  join(LabelledTable.Batch::targets),
                  join(LabelledTable.Batch::weights),
                  groups,
                  new int[0])
              .dataset();
      Evaluation all = Evaluation.of(narrow(scores), rows);
      metrics.values().stream()
          .filter(each -> each.metric().observesGroups())
          .forEach(each -> each.add(all));
    }
    if (residualFile != null && residuals != null) {
      TableWriter writer = residuals;
      residualFile.write(_ -> writer.finish());
      residualFile.commit();
    }
    Map<String, Double> values = new LinkedHashMap<>();
    metrics.forEach((name, metric) -> values.put(name, metric.value()));
    if (model.hasIntervals()) {
      values.put(coverage.metric().name(), coverage.value());
    }
    return new EvaluationReport(
        rowCount, values, classes, confusion == null ? null : confusion.state());
  }

  private static List<Metric<?>> suiting(
      EvaluatedModel model, int classCount, TargetOptions.Columns jobs) {
    if (model.predictsValues()) {
      return jobs.group() >= 0 ? List.of(Metrics.ndcg(10)) : List.of(Metrics.rmse(), Metrics.mae());
    }
    if (!model.givesProbabilities()) {
      return List.of(Metrics.accuracy());
    }
    if (classCount == 0 && jobs.targets().size() == 1) {
      return List.of(Metrics.logLoss());
    }
    return classCount == 2
        ? List.of(Metrics.auc(), Metrics.logLoss(), Metrics.accuracy())
        : List.of(Metrics.logLoss(), Metrics.accuracy());
  }

  private static float[] firstOfEachRow(float[] results) {
    float[] first = new float[results.length / INTERVAL_WIDTH];
    for (int row = 0; row < first.length; row++) {
      first[row] = results[row * INTERVAL_WIDTH];
    }
    return first;
  }

  private float[] join(Function<LabelledTable.Batch, float[]> part) {
    return Labels.joinFloats(ranked.stream().map(part).toList());
  }

  private static float[] narrow(double[] values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
