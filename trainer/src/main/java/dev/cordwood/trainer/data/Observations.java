package dev.cordwood.trainer.data;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.IntStream;

/// Row-major predictions with their labels, as metrics take them.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Observations(float[] predictions, Labels labels) {
  public <S extends Serializable> double measure(Metric<S> metric) {
    S state = metric.create();
    accumulate(metric, state);
    return metric.finish(state);
  }

  /// A group weighs as much as its first row.
  public <S extends Serializable> void accumulate(Metric<S> metric, S state) {
    int width = predictions.length / labels.rowCount();
    int[] starts = metric.observesGroups() ? labels.groupStarts() : new int[0];
    double[] predicted = new double[0];
    double[] targets = new double[0];
    for (int first = 0, group = 0; first < labels.rowCount(); ) {
      int end = metric.observesGroups() ? starts[++group] : first + 1;
      predicted = widen(predictions, first * width, end * width, predicted);
      targets = widen(labels.targets(), first * labels.width(), end * labels.width(), targets);
      metric.accumulate(state, predicted, targets, labels.weight(first));
      first = end;
    }
  }

  /// Without the rows whose prediction is NaN, or empty if that leaves none.
  public Optional<Observations> answered() {
    int width = predictions.length / labels.rowCount();
    int[] rows =
        IntStream.range(0, labels.rowCount())
            .filter(row -> !Float.isNaN(predictions[row * width]))
            .toArray();
    if (rows.length == labels.rowCount()) {
      return Optional.of(this);
    }
    return rows.length == 0
        ? Optional.empty()
        : Optional.of(
            new Observations(Labels.select(predictions, rows, width), labels.select(rows)));
  }

  public float[] residuals() {
    if (predictions.length != labels.targets().length) {
      throw new DataException(
          "residuals need one prediction for each target, and a row has %d for %d"
              .formatted(predictions.length / labels.rowCount(), labels.width()));
    }
    float[] residuals = labels.targets().clone();
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] -= predictions[i];
    }
    return residuals;
  }

  private static double[] widen(float[] values, int from, int to, double[] reusable) {
    double[] wide = reusable.length == to - from ? reusable : new double[to - from];
    for (int i = from; i < to; i++) {
      wide[i - from] = values[i];
    }
    return wide;
  }
}
