package dev.cordwood.trainer.metric;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.support.MeasuredOutput;
import dev.cordwood.trainer.support.ResultParts;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/// Sets a forest's predictions against the targets of a data set. Binned data serves a forest that
/// was trained with the same bins. Rows for which the forest has no result, but NaN, count in no
/// metric.
public final class Evaluation {
  private final Observations all;
  private final ResultParts parts;

  /// Null when no row has a result.
  private final @Nullable Observations answered;

  private Evaluation(float[] results, TrainingData data, ResultParts parts) {
    this.all = new Observations(results, Labels.of(data));
    this.parts = parts;
    this.answered = all.answered().orElse(null);
  }

  /// Scores the data with the forest's default rounds, and with its offsets if it has any. A
  /// classifier is measured by its probabilities, even if its library predicts classes or logits.
  ///
  /// @throws DataException if the data does not have the forest's features
  public static Evaluation of(Forest forest, TrainingData data) {
    Schemas.requireAgreement(data.schema(), Schema.of(forest));
    if (data instanceof RawRows raw && forest.intervalCoverage().isPresent()) {
      return new Evaluation(raw.score(forest, Output.INTERVAL), data, ResultParts.of(forest, true));
    }
    MeasuredOutput measured = new MeasuredOutput(forest);
    float[] results =
        switch (data) {
          case RawRows raw -> raw.score(forest, measured.output());
          case BinnedRows binned ->
              measured.output() == Output.MARGIN ? binned.margins(forest) : binned.predict(forest);
        };
    return new Evaluation(measured.finish(results), data, ResultParts.of(forest, false));
  }

  /// For row-major predictions that were made already.
  public static Evaluation of(float[] predictions, TrainingData data) {
    if (predictions.length == 0 || predictions.length % data.rowCount() != 0) {
      throw new DataException(
          "there are " + predictions.length + " predictions for " + data.rowCount() + " rows");
    }
    return new Evaluation(predictions, data, ResultParts.WHOLE);
  }

  /// The metric's value over all rows, by their weights. Of a forest's several quantiles, a pinball
  /// loss takes its own, and a metric of one value the median. A forest's prediction intervals are
  /// measured on raw rows only.
  ///
  /// @throws DataException if no row has a result, or the metric does not suit the rows
  public double measure(Metric<?> metric) {
    return require(rowsFor(metric)).measure(metric);
  }

  /// Adds all rows to a state, which may hold others already.
  public <S extends Serializable> void accumulate(Metric<S> metric, S state) {
    Observations rows = rowsFor(metric);
    if (rows != null) {
      rows.accumulate(metric, state);
    }
  }

  /// The ROC, precision-recall and calibration curves of class 1.
  ///
  /// @throws DataException unless there are two classes
  public ScoreCurves curves() {
    AucState scores = Metrics.auc().create();
    require(answered).accumulate(Metrics.auc(), scores);
    return ScoreCurves.of(scores);
  }

  /// The number of rows that have no result, and so count in no metric.
  public int unansweredCount() {
    return all.labels().rowCount() - (answered == null ? 0 : answered.labels().rowCount());
  }

  /// Each target minus its prediction, row-major. It is NaN for a row without a result.
  ///
  /// @throws DataException unless there is one prediction for each target
  public float[] residuals() {
    return new Observations(parts.central(all.predictions()), all.labels()).residuals();
  }

  private @Nullable Observations rowsFor(Metric<?> metric) {
    return answered == null
        ? null
        : new Observations(parts.forMetric(metric, answered.predictions()), answered.labels());
  }

  private static Observations require(@Nullable Observations rows) {
    if (rows == null) {
      throw new DataException("the model has no result for any row");
    }
    return rows;
  }
}
