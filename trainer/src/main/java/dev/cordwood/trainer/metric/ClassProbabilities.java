package dev.cordwood.trainer.metric;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.DataException;

/// Reads a row's predictions as probabilities of classes. A lone one is that of class 1.
final class ClassProbabilities {
  private ClassProbabilities() {}

  static int count(double[] predictions) {
    return Math.max(2, predictions.length);
  }

  static void requireNoNaN(double[] predictions) {
    for (double prediction : predictions) {
      if (Double.isNaN(prediction)) {
        throw new DataException("the metric needs a predicted class, and a row has NaN");
      }
    }
  }

  /// The row's true class.
  static int of(double[] targets, double[] predictions) {
    if (targets.length != 1) {
      throw new DataException(
          "the metric takes one class a row, and a row has " + targets.length + " targets");
    }
    int label = (int) targets[0];
    if (label != targets[0] || label < 0 || label >= count(predictions)) {
      throw new DataException(
          "the target " + targets[0] + " is not a class from 0 to " + (count(predictions) - 1));
    }
    return label;
  }

  static double probability(double[] predictions, int label) {
    if (predictions.length > 1) {
      return predictions[label];
    }
    return label == 1 ? predictions[0] : 1 - predictions[0];
  }

  static int likeliest(double[] predictions) {
    return predictions.length > 1 ? Link.argmax(predictions) : predictions[0] > 0.5 ? 1 : 0;
  }
}
