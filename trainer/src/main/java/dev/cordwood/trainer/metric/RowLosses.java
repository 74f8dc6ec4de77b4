package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import java.util.function.DoubleBinaryOperator;

/// What one row adds to the metrics that are means.
final class RowLosses {
  /// Keeps the loss of a sure but wrong prediction finite.
  private static final double MIN_PROBABILITY = 1e-15;

  private RowLosses() {}

  static void requirePairs(double[] predictions, double[] targets) {
    if (predictions.length != targets.length) {
      throw new DataException(
          "the metric needs a target for each prediction, and a row has "
              + targets.length
              + " for "
              + predictions.length);
    }
  }

  static double meanOfPairs(double[] predictions, double[] targets, DoubleBinaryOperator value) {
    requirePairs(predictions, targets);
    double sum = 0;
    for (int i = 0; i < targets.length; i++) {
      sum += value.applyAsDouble(predictions[i], targets[i]);
    }
    return sum / targets.length;
  }

  static double pinball(double prediction, double target, double quantile) {
    return (target - prediction) * (target < prediction ? quantile - 1 : quantile);
  }

  static double pinball(double[] predictions, double[] targets, double[] quantiles) {
    if (targets.length != 1 || predictions.length != quantiles.length) {
      throw new DataException(
          "the pinball loss of %d quantiles needs a prediction of each and one target, and a row has %d and %d"
              .formatted(quantiles.length, predictions.length, targets.length));
    }
    double sum = 0;
    for (int i = 0; i < quantiles.length; i++) {
      sum += pinball(predictions[i], targets[0], quantiles[i]);
    }
    return sum / quantiles.length;
  }

  static double crossEntropy(double yes, double target) {
    requireChance(target);
    return -(target == 0 ? 0 : target * log(yes)) - (target == 1 ? 0 : (1 - target) * log(1 - yes));
  }

  static double log(double probability) {
    return StrictMath.log(Math.max(probability(probability), MIN_PROBABILITY));
  }

  static double brier(double[] predictions, double[] targets) {
    if (predictions.length == targets.length) {
      return meanOfPairs(
          predictions,
          targets,
          (prediction, target) -> square(probability(prediction) - requireChance(target)));
    }
    int label = ClassProbabilities.of(targets, predictions);
    double sum = 0;
    for (int i = 0; i < predictions.length; i++) {
      sum += square(probability(predictions[i]) - (i == label ? 1 : 0));
    }
    return predictions.length == 2 ? sum / 2 : sum;
  }

  /// `alphas` has one for all classes, or one for each.
  static double focal(double[] alphas, double gamma, double[] predictions, double[] targets) {
    int label = ClassProbabilities.of(targets, predictions);
    int classCount = ClassProbabilities.count(predictions);
    if (alphas.length > 1 && alphas.length != classCount) {
      throw new DataException(
          "the focal loss has " + alphas.length + " alphas for " + classCount + " classes");
    }
    double right = ClassProbabilities.probability(predictions, label);
    return -alphas[label % alphas.length] * StrictMath.pow(1 - right, gamma) * log(right);
  }

  /// 1 for the right class and else 0, or the share of the labels that are right.
  static double correct(double[] predictions, double[] targets) {
    if (targets.length > 1) {
      return meanOfPairs(
          predictions,
          targets,
          (prediction, target) -> (prediction > 0.5) == (target > 0.5) ? 1 : 0);
    }
    int likeliest = ClassProbabilities.likeliest(predictions);
    return likeliest == ClassProbabilities.of(targets, predictions) ? 1 : 0;
  }

  /// Tweedie's unit deviance, for a power from 1 up.
  static double deviance(double mean, double target, double power) {
    if (target < 0 || (target == 0 && power >= 2)) {
      throw new DataException(
          "the deviance needs targets %s, and one is %s"
              .formatted(power < 2 ? "from 0 up" : "above 0", target));
    }
    // A mean of 0 is the limit of a perfect prediction of 0, which float32 can reach.
    if (mean < 0 || (mean == 0 && target > 0)) {
      throw new DataException("the deviance needs predictions above 0, and one is " + mean);
    }
    if (power == 1) {
      return 2 * ((target == 0 ? 0 : target * StrictMath.log(target / mean)) - target + mean);
    }
    if (power == 2) {
      return 2 * (StrictMath.log(mean / target) + target / mean - 1);
    }
    double ofTarget =
        target == 0
            ? 0
            : StrictMath.pow(target, 2 - power) / ((1 - power) * (2 - power))
                - target * StrictMath.pow(mean, 1 - power) / (1 - power);
    return 2 * (ofTarget + StrictMath.pow(mean, 2 - power) / (2 - power));
  }

  static double covered(double[] ends, double[] targets) {
    requireInterval(ends, targets);
    double low = lowest(ends);
    return Double.isNaN(low) ? low : targets[0] >= low && targets[0] <= highest(ends) ? 1 : 0;
  }

  static double width(double[] ends, double[] targets) {
    requireInterval(ends, targets);
    return highest(ends) - lowest(ends);
  }

  static double square(double value) {
    return value * value;
  }

  private static void requireInterval(double[] ends, double[] targets) {
    if (ends.length < 2 || targets.length != 1) {
      throw new DataException(
          "the metric needs one target and its interval, from a model with intervals or several quantiles");
    }
  }

  private static double lowest(double[] values) {
    double lowest = values[0];
    for (double value : values) {
      lowest = Math.min(lowest, value);
    }
    return lowest;
  }

  private static double highest(double[] values) {
    double highest = values[0];
    for (double value : values) {
      highest = Math.max(highest, value);
    }
    return highest;
  }

  private static double probability(double prediction) {
    if (!(prediction >= 0 && prediction <= 1)) {
      throw new DataException("the metric needs probabilities, and a prediction is outside 0 to 1");
    }
    return prediction;
  }

  private static double requireChance(double target) {
    if (!(target >= 0 && target <= 1)) {
      throw new DataException("the target " + target + " is not from 0 to 1");
    }
    return target;
  }
}
