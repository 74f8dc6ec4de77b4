package dev.cordwood.trainer.metric;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.trainer.DataException;
import java.io.Serializable;

/// See [Metrics#atThreshold].
record AtThreshold<S extends Serializable>(double threshold, Metric<S> metric)
    implements Metric<S> {
  @Override
  public String name() {
    return metric.name() + "@" + Spellings.of(threshold);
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
    metric.accumulate(state, decisions(predictions, targets), targets, weight);
  }

  @Override
  public void retract(S state, double[] predictions, double[] targets, double weight) {
    metric.retract(state, decisions(predictions, targets), targets, weight);
  }

  @Override
  public void merge(S state, S other) {
    metric.merge(state, other);
  }

  @Override
  public double finish(S state) {
    return metric.finish(state);
  }

  private double[] decisions(double[] predictions, double[] targets) {
    ClassProbabilities.requireNoNaN(predictions);
    if (targets.length > 1) {
      double[] decisions = new double[predictions.length];
      for (int label = 0; label < decisions.length; label++) {
        decisions[label] = predictions[label] > threshold ? 1 : 0;
      }
      return decisions;
    }
    if (predictions.length > 2) {
      throw new DataException(
          "a threshold chooses between two classes, and a row has " + predictions.length);
    }
    return new double[] {predictions[predictions.length - 1] > threshold ? 1 : 0};
  }
}
