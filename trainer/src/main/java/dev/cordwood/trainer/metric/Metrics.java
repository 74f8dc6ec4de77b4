package dev.cordwood.trainer.metric;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/// The built-in metrics. All can retract, and their values do not depend on the order of
/// observations or merges.
///
/// A classifier's predictions are probabilities: one of class 1, one for each class, or one for
/// each of several labels.
public final class Metrics {
  /// Keeps the loss of a sure but wrong prediction finite.
  private static final double MIN_PROBABILITY = 1e-15;

  /// One observation's part in a mean. It must be finite.
  @FunctionalInterface
  public interface RowValue extends Serializable {
    /// The arrays must be neither changed nor kept.
    double of(double[] predictions, double[] targets);
  }

  private Metrics() {}

  /// A metric of your own that is the weighted mean of a value for each row.
  public static Metric<MeanState> mean(String name, boolean higherIsBetter, RowValue value) {
    return new MeanMetric(name, higherIsBetter, MeanMetric.Kind.OF_ROWS, value);
  }

  /// The root of the mean squared error.
  public static Metric<MeanState> rmse() {
    return new MeanMetric(
        "rmse",
        false,
        MeanMetric.Kind.ROOT,
        (predictions, targets) ->
            meanOfPairs(
                predictions,
                targets,
                (prediction, target) -> (prediction - target) * (prediction - target)));
  }

  /// The mean absolute error.
  public static Metric<MeanState> mae() {
    return mean(
        "mae",
        false,
        (predictions, targets) ->
            meanOfPairs(
                predictions, targets, (prediction, target) -> Math.abs(prediction - target)));
  }

  /// The mean loss of predictions that aim at a quantile.
  public static Metric<MeanState> pinball(double quantile) {
    Checks.inside("the quantile", quantile, 0, 1);
    return mean(
        "pinball@" + quantile,
        false,
        (predictions, targets) ->
            meanOfPairs(
                predictions,
                targets,
                (prediction, target) ->
                    (target - prediction) * (target < prediction ? quantile - 1 : quantile)));
  }

  /// The mean cross-entropy, in nats.
  public static Metric<MeanState> logLoss() {
    return mean(
        "log-loss",
        false,
        (predictions, targets) ->
            predictions.length == targets.length
                ? meanOfPairs(predictions, targets, Metrics::crossEntropy)
                : -log(predictions[ClassProbabilities.of(targets, predictions)]));
  }

  /// The mean of `-alpha * (1 - p)^gamma * log(p)`, for the right class's probability `p`. Give no
  /// alpha, one for all classes, or one for each.
  public static Metric<MeanState> focalLoss(double gamma, double... alphas) {
    Checks.notNegative("gamma", gamma);
    double[] weights =
        alphas.length == 0
            ? new double[] {1}
            : Arrays.stream(alphas).map(alpha -> Checks.positive("alpha", alpha)).toArray();
    return mean(
        "focal-loss@"
            + Spellings.of(gamma)
            + (alphas.length == 0 ? "" : Arrays.toString(weights).replace(" ", "")),
        false,
        (predictions, targets) -> {
          int label = ClassProbabilities.of(targets, predictions);
          if (weights.length > 1 && weights.length != ClassProbabilities.count(predictions)) {
            throw new DataException(
                "the focal loss has "
                    + weights.length
                    + " alphas for "
                    + ClassProbabilities.count(predictions)
                    + " classes");
          }
          double right = ClassProbabilities.probability(predictions, label);
          return -weights[label % weights.length] * StrictMath.pow(1 - right, gamma) * log(right);
        });
  }

  /// The share of rows, or of labels, whose most probable class is the right one.
  public static Metric<MeanState> accuracy() {
    return mean(
        "accuracy",
        true,
        (predictions, targets) ->
            targets.length > 1
                ? meanOfPairs(
                    predictions,
                    targets,
                    (prediction, target) -> (prediction > 0.5) == (target > 0.5) ? 1 : 0)
                : ClassProbabilities.likeliest(predictions)
                        == ClassProbabilities.of(targets, predictions)
                    ? 1
                    : 0);
  }

  /// The area under the ROC curve, for two classes. It is exact up to 100,000 distinct scores.
  /// Beyond that, the nearest ones count as ties, which keeps the state under 8 MB.
  public static Metric<AucState> auc() {
    return new AucState.Auc();
  }

  /// The mean over queries of the discounted gain of their first `depth` rows, as a share of the
  /// best possible. A grade `g` gains `2^g - 1`. Tied rows share their places, and a query with
  /// nothing to gain counts as 1.
  public static Metric<MeanState> ndcg(int depth) {
    Checks.atLeast("the depth of NDCG", depth, 1);
    return new MeanMetric("ndcg@" + depth, true, MeanMetric.Kind.OF_GROUPS, new Ndcg(depth));
  }

  /// The weight of the rows of each class by the class predicted for them. Its value is the
  /// accuracy. It takes 2 to 1,024 classes.
  public static Metric<ConfusionMatrix> confusionMatrix(int classCount) {
    return new ConfusionMatrix.Counter(
        Checks.between("the number of classes", classCount, 2, RowChecks.MAX_CLASSES));
  }

  private static double crossEntropy(double yes, double target) {
    if (!(target >= 0 && target <= 1)) {
      throw new DataException("the target " + target + " is not from 0 to 1");
    }
    return -(target == 0 ? 0 : target * log(yes)) - (target == 1 ? 0 : (1 - target) * log(1 - yes));
  }

  private static double log(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new DataException("the metric needs probabilities, and a prediction is outside 0 to 1");
    }
    return StrictMath.log(Math.max(probability, MIN_PROBABILITY));
  }

  private static double meanOfPairs(
      double[] predictions, double[] targets, DoubleBinaryOperator value) {
    if (predictions.length != targets.length) {
      throw new DataException(
          "the metric needs a target for each prediction, and a row has "
              + targets.length
              + " for "
              + predictions.length);
    }
    double sum = 0;
    for (int i = 0; i < targets.length; i++) {
      sum += value.applyAsDouble(predictions[i], targets[i]);
    }
    return sum / targets.length;
  }
}
