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

/// Sets a forest's predictions against the targets of a data set. Binned data serves a forest that
/// was trained with the same bins.
public final class Evaluation {
  private final Observations observations;

  private Evaluation(Observations observations) {
    this.observations = observations;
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
    return of(measured.finish(results), data);
  }

  /// For row-major predictions that were made already.
  public static Evaluation of(float[] predictions, TrainingData data) {
    if (predictions.length == 0 || predictions.length % data.rowCount() != 0) {
      throw new DataException(
          "there are " + predictions.length + " predictions for " + data.rowCount() + " rows");
    }
    return new Evaluation(new Observations(predictions, Labels.of(data)));
  }

  /// The metric's value over all rows, by their weights.
  public double measure(Metric<?> metric) {
    return observations.measure(metric);
  }

  /// Adds all rows to a state, which may hold others already.
  public <S extends Serializable> void accumulate(Metric<S> metric, S state) {
    observations.accumulate(metric, state);
  }

  /// Each target minus its prediction, row-major.
  ///
  /// @throws DataException unless there is one prediction for each target
  public float[] residuals() {
    return observations.residuals();
  }
}
