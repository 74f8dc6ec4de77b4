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
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/// Sets a forest's predictions against the targets of a data set. Binned data serves a forest that
/// was trained with the same bins. Rows for which the forest has no result, but NaN, count in no
/// metric.
public final class Evaluation {
  private final Observations all;

  /// Null when no row has a result.
  private final @Nullable Observations answered;

  /// What the metrics of intervals take.
  private final @Nullable Observations intervals;

  private Evaluation(Observations all, float @Nullable [] ends) {
    this.all = all;
    this.answered = all.answered().orElse(null);
    this.intervals =
        ends == null ? answered : new Observations(ends, all.labels()).answered().orElse(null);
  }

  /// Scores the data with the forest's default rounds, and with its offsets if it has any. A
  /// classifier is measured by its probabilities, even if its library predicts classes or logits.
  ///
  /// @throws DataException if the data does not have the forest's features
  public static Evaluation of(Forest forest, TrainingData data) {
    Schemas.requireAgreement(data.schema(), Schema.of(forest));
    MeasuredOutput measured = new MeasuredOutput(forest);
    float[] results =
        switch (data) {
          case RawRows raw -> raw.score(forest, measured.output());
          case BinnedRows binned ->
              measured.output() == Output.MARGIN ? binned.margins(forest) : binned.predict(forest);
        };
    return new Evaluation(
        new Observations(measured.finish(results), Labels.of(data)),
        data instanceof RawRows raw && forest.intervalCoverage().isPresent()
            ? raw.score(forest, Output.INTERVAL)
            : null);
  }

  /// For row-major predictions that were made already.
  public static Evaluation of(float[] predictions, TrainingData data) {
    if (predictions.length == 0 || predictions.length % data.rowCount() != 0) {
      throw new DataException(
          "there are " + predictions.length + " predictions for " + data.rowCount() + " rows");
    }
    return new Evaluation(new Observations(predictions, Labels.of(data)), null);
  }

  /// The metric's value over all rows, by their weights. The metrics of intervals need the raw
  /// rows, unless the forest predicts several quantiles.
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

  /// The number of rows that have no result.
  public int unansweredCount() {
    return all.labels().rowCount() - (answered == null ? 0 : answered.labels().rowCount());
  }

  /// Each target minus its prediction, row-major. It is NaN for a row without a result.
  ///
  /// @throws DataException unless there is one prediction for each target
  public float[] residuals() {
    return all.residuals();
  }

  private @Nullable Observations rowsFor(Metric<?> metric) {
    return metric instanceof MeanMetric mean && mean.kind() == MeanMetric.Kind.OF_INTERVALS
        ? intervals
        : answered;
  }

  private static Observations require(@Nullable Observations rows) {
    if (rows == null) {
      throw new DataException("the model has no result for any row");
    }
    return rows;
  }
}
