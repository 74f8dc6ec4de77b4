package dev.cordwood.data.evaluate;

import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;

/// A metric of two classes, applied to one class against all others, or to one of several labels.
record OneClass<S extends Serializable>(int positive, Metric<S> metric) implements Metric<S> {
  @Override
  public String name() {
    return metric.name();
  }

  @Override
  public boolean higherIsBetter() {
    return metric.higherIsBetter();
  }

  @Override
  public S create() {
    return metric.create();
  }

  @Override
  public void accumulate(S state, double[] predictions, double[] targets, double weight) {
    double probability =
        predictions.length > 1
            ? predictions[positive]
            : positive == 1 ? predictions[0] : 1 - predictions[0];
    boolean isPositive = targets.length > 1 ? targets[positive] > 0.5 : targets[0] == positive;
    metric.accumulate(state, new double[] {probability}, new double[] {isPositive ? 1 : 0}, weight);
  }

  @Override
  public void merge(S state, S other) {
    metric.merge(state, other);
  }

  @Override
  public double finish(S state) {
    return metric.finish(state);
  }
}
