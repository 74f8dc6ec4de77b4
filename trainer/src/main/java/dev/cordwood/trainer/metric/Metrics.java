package dev.cordwood.trainer.metric;

import static dev.cordwood.trainer.metric.RowLosses.log;
import static dev.cordwood.trainer.metric.RowLosses.meanOfPairs;
import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.RowChecks;
import dev.cordwood.trainer.support.UserMetrics;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;

/// The built-in metrics. All can retract, and their values do not depend on the order of
/// observations or merges.
///
/// A classifier's predictions are probabilities: one of class 1, one for each class, or one for
/// each of several labels.
public final class Metrics {
  /// One observation's part in a mean. It must be finite.
  @FunctionalInterface
  public interface RowValue extends Serializable {
    /// The arrays must be neither changed nor kept.
    double of(double[] predictions, double[] targets);
  }

  private Metrics() {}

  /// The metric of a name, as the command's `--metric` reads it: a built-in one such as `auc`,
  /// `f1-macro`, `recall@0.3` or `pinball@0.9`, or one that was [#register]ed or that a
  /// [MetricProvider] offers. Letter case does not matter.
  ///
  /// @throws IllegalArgumentException if there is none, or its setting is out of range
  public static Metric<?> named(String name) {
    return MetricChoice.named(name);
  }

  /// Makes a metric known to [#named] in this JVM, in place of an earlier one of its name.
  ///
  /// @throws IllegalArgumentException if its name is a built-in one, has a comma, or does not start
  ///   with a letter
  public static void register(Metric<?> metric) {
    UserMetrics.register(metric);
  }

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
                (prediction, target) -> RowLosses.square(prediction - target)));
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

  /// The coefficient of determination: the share of the targets' variance that the predictions
  /// explain, averaged over a row's targets. It needs two rows. For a constant target it is 1 if
  /// the predictions are right, and else 0.
  public static Metric<?> r2() {
    return new R2State.R2();
  }

  /// The mean Poisson deviance, for targets from 0 up.
  public static Metric<MeanState> poissonDeviance() {
    return deviance("poisson-deviance", 1);
  }

  /// The mean gamma deviance, for targets above 0.
  public static Metric<MeanState> gammaDeviance() {
    return deviance("gamma-deviance", 2);
  }

  /// The mean Tweedie deviance, for a variance power from 1 up. From 2 up, targets must be above 0.
  public static Metric<MeanState> tweedieDeviance(double power) {
    if (!(power >= 1 && Double.isFinite(power))) {
      throw new IllegalArgumentException("the Tweedie power must be at least 1, not " + power);
    }
    return deviance("tweedie-deviance@" + Spellings.of(power), power);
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
                (prediction, target) -> RowLosses.pinball(prediction, target, quantile)));
  }

  /// The mean pinball loss over several quantiles, for rows with one target and a prediction of
  /// each quantile.
  public static Metric<MeanState> pinball(double... quantiles) {
    if (Checks.atLeast("the number of quantiles", quantiles.length, 1) == 1) {
      return pinball(quantiles[0]);
    }
    double[] levels =
        Arrays.stream(quantiles).map(each -> Checks.inside("the quantile", each, 0, 1)).toArray();
    return mean(
        Arrays.stream(levels)
            .mapToObj(Double::toString)
            .collect(Collectors.joining(",", "pinball@", "")),
        false,
        (predictions, targets) -> RowLosses.pinball(predictions, targets, levels));
  }

  /// The share of targets within their interval, which runs from the lowest to the highest of a
  /// row's predictions: its quantiles, or its [dev.cordwood.engine.Output#INTERVAL].
  public static Metric<MeanState> intervalCoverage() {
    return mean("interval-coverage", true, RowLosses::covered);
  }

  /// The mean width of the intervals of [#intervalCoverage].
  public static Metric<MeanState> intervalWidth() {
    return mean("interval-width", false, RowLosses::width);
  }

  /// The Brier score: the mean squared error of probabilities. For more than two classes it is
  /// summed over them, and so runs from 0 to 2.
  public static Metric<MeanState> brier() {
    return mean("brier", false, RowLosses::brier);
  }

  /// The mean cross-entropy, in nats.
  public static Metric<MeanState> logLoss() {
    return mean(
        "log-loss",
        false,
        (predictions, targets) ->
            predictions.length == targets.length
                ? meanOfPairs(predictions, targets, RowLosses::crossEntropy)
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
        (predictions, targets) -> RowLosses.focal(weights, gamma, predictions, targets));
  }

  /// The share of rows, or of labels, whose most probable class is the right one.
  public static Metric<MeanState> accuracy() {
    return mean(
        "accuracy", true, (predictions, targets) -> RowLosses.correct(predictions, targets));
  }

  /// The share of the rows predicted to be of class 1 that are, or 0 if there are none. For more
  /// than two classes, or for several labels, it is the [Average#MACRO] average.
  public static Metric<?> precision() {
    return new ClassScore(ClassScore.Kind.PRECISION, null);
  }

  /// An average of every class's [#precision()].
  public static Metric<?> precision(Average average) {
    return new ClassScore(ClassScore.Kind.PRECISION, requireNonNull(average));
  }

  /// The share of the rows of class 1 that are predicted to be, or 0 if there are none. For more
  /// than two classes, or for several labels, it is the [Average#MACRO] average.
  public static Metric<?> recall() {
    return new ClassScore(ClassScore.Kind.RECALL, null);
  }

  /// An average of every class's [#recall()].
  public static Metric<?> recall(Average average) {
    return new ClassScore(ClassScore.Kind.RECALL, requireNonNull(average));
  }

  /// The harmonic mean of class 1's precision and recall. For more than two classes, or for several
  /// labels, it is the [Average#MACRO] average.
  public static Metric<?> f1() {
    return new ClassScore(ClassScore.Kind.F1, null);
  }

  /// An average of every class's [#f1()].
  public static Metric<?> f1(Average average) {
    return new ClassScore(ClassScore.Kind.F1, requireNonNull(average));
  }

  /// A metric of predicted classes, such as [#f1()] or the [#confusionMatrix], for which class 1,
  /// or each of several labels, is predicted above this probability rather than above 0.5.
  public static <S extends Serializable> Metric<S> atThreshold(double threshold, Metric<S> metric) {
    return new AtThreshold<>(
        Checks.fromZeroToOne("the threshold", threshold), requireNonNull(metric));
  }

  /// The area under the ROC curve, for two classes. It is exact up to 100,000 distinct scores.
  /// Beyond that, the nearest ones count as ties, which keeps the state under 8 MB.
  public static Metric<AucState> auc() {
    return AreaUnderCurve.ROC;
  }

  /// An average of each class's [#auc()] against all others, or of each label's. More than ten
  /// classes share a million distinct scores between them.
  public static Metric<?> auc(Average average) {
    return new OneVsRest(AreaUnderCurve.ROC, requireNonNull(average));
  }

  /// The area under the precision-recall curve, as a sum of steps: the mean, over the rows of class
  /// 1, of the precision at their score. It is as exact as [#auc()].
  public static Metric<AucState> averagePrecision() {
    return AreaUnderCurve.PRECISION_RECALL;
  }

  /// As [#auc(Average)], of the [#averagePrecision()].
  public static Metric<?> averagePrecision(Average average) {
    return new OneVsRest(AreaUnderCurve.PRECISION_RECALL, requireNonNull(average));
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

  private static Metric<MeanState> deviance(String name, double power) {
    return mean(
        name,
        false,
        (predictions, targets) ->
            meanOfPairs(
                predictions, targets, (mean, target) -> RowLosses.deviance(mean, target, power)));
  }
}
