package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;

/// A metric that is the weighted mean of a value for each observation, or the root of it.
record MeanMetric(String name, boolean higherIsBetter, Kind kind, Metrics.RowValue value)
    implements Metric<MeanState> {
  enum Kind {
    OF_ROWS,
    ROOT,
    OF_GROUPS
  }

  @Override
  public boolean observesGroups() {
    return kind == Kind.OF_GROUPS;
  }

  @Override
  public MeanState create() {
    return new MeanState();
  }

  @Override
  public void accumulate(MeanState state, double[] predictions, double[] targets, double weight) {
    state.add(valueOf(predictions, targets), Checks.notNegative("a weight", weight));
  }

  @Override
  public void retract(MeanState state, double[] predictions, double[] targets, double weight) {
    state.add(valueOf(predictions, targets), -Checks.notNegative("a weight", weight));
  }

  @Override
  public void merge(MeanState state, MeanState other) {
    state.add(other);
  }

  @Override
  public double finish(MeanState state) {
    return kind == Kind.ROOT ? Math.sqrt(state.value()) : state.value();
  }

  private double valueOf(double[] predictions, double[] targets) {
    double result = value.of(predictions, targets);
    if (!Double.isFinite(result)) {
      throw new DataException(
          "%s is %s for the prediction %s and the target %s"
              .formatted(name, result, predictions[0], targets[0]));
    }
    return result;
  }
}
