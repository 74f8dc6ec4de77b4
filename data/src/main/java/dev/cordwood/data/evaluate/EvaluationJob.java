package dev.cordwood.data.evaluate;

import dev.cordwood.data.Measurements.Residual;
import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.data.rows.LabelledTable;
import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.data.support.Reservoir;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores batches, and passes their results on to the metrics and the residuals.
final class EvaluationJob {
  private static final int SAMPLED_RESIDUALS = 2000;

  private final MeasuredModel model;
  private final ClassChoice choice;
  private final List<String> targetNames;
  private final Tallies tallies;
  private final @Nullable TableWriter residuals;
  private final Reservoir<Residual> sample = new Reservoir<>(SAMPLED_RESIDUALS);

  /// A query may span batches, so its rows wait here, with their predictions as the only feature.
  private final List<LabelledTable.Batch> ranked = new ArrayList<>();

  private long rowCount;
  private long unansweredCount;

  EvaluationJob(
      EvaluationSettings settings,
      MeasuredModel model,
      List<String> classes,
      @Nullable OutputStream residualFile) {
    this.model = model;
    this.choice = ClassChoice.of(classes, model, settings);
    this.targetNames = settings.named().targets();
    this.tallies = new Tallies(settings, model, choice);
    List<String> names = ResultColumns.numbered("residual", targetNames.size());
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
    boolean hasSeveralLabels = model.predicts() != Predicts.VALUES && model.classCount() == 0;
    if ((hasSeveralLabels || targetNames.size() > 1) && width != targetNames.size()) {
      throw new DataException(
          "the model predicts %d %s, and needs a target for each"
              .formatted(width, hasSeveralLabels ? "labels" : "values"));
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

  Findings finish(String tableName) {
    if (!ranked.isEmpty()) {
      LabelledTable.Batch rows = LabelledTable.Batch.join(ranked, tableName);
      tallies.addGroups(Evaluation.of(narrow(rows.values()), rows.dataset()));
    }
    if (residuals != null) {
      OutputFailure.during(residuals::finish);
    }
    long measured = rowCount - unansweredCount;
    return new Findings(
        measured,
        tallies.values(),
        choice.classes(),
        tallies.confusion(),
        tallies.curves(),
        sample.rows(),
        measured * targetNames.size(),
        choice.threshold());
  }

  private void writeResiduals(TableWriter writer, LabelledTable.Batch batch, float[] results) {
    float[] values = Evaluation.of(model.parts().central(results), batch.dataset()).residuals();
    OutputFailure.during(
        () ->
            writer.write(writer.encode(batch.rowCount(), (unusedRow, unusedColumn) -> "", values)));
  }

  private void measure(LabelledTable.Batch batch, float[] results) {
    tallies.addRows(results, batch.dataset());
    float[] predictions = model.parts().central(results);
    if (model.predicts() == Predicts.VALUES && predictions.length == batch.targets().length) {
      sampleResiduals(predictions, batch.targets());
    }
    if (tallies.observesGroups()) {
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

  private void sampleResiduals(float[] predictions, float[] targets) {
    for (int i = 0; i < targets.length; i++) {
      String name = targetNames.get(i % targetNames.size());
      double prediction = predictions[i];
      double residual = targets[i] - prediction;
      if (Double.isFinite(residual)) {
        sample.offer(() -> new Residual(name, prediction, residual));
      }
    }
  }

  private static float[] narrow(double[] values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
