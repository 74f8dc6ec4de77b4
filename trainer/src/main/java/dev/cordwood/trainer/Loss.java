package dev.cordwood.trainer;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.loss.Absolute;
import dev.cordwood.trainer.loss.Gamma;
import dev.cordwood.trainer.loss.LambdaRank;
import dev.cordwood.trainer.loss.Logistic;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.loss.Poisson;
import dev.cordwood.trainer.loss.PseudoHuber;
import dev.cordwood.trainer.loss.Quantile;
import dev.cordwood.trainer.loss.Quantiles;
import dev.cordwood.trainer.loss.Softmax;
import dev.cordwood.trainer.loss.SoftmaxFocal;
import dev.cordwood.trainer.loss.Squared;
import dev.cordwood.trainer.loss.TargetKind;
import dev.cordwood.trainer.loss.Tweedie;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.List;

/// What training minimises. A loss is immutable.
public sealed interface Loss permits LossRule {
  /// A user's own derivatives. They are asked for from several threads at once.
  @FunctionalInterface
  interface Derivatives {
    /// Writes one row's first and second derivative for each margin, before its weight. They must
    /// be finite, and the second ones must not be negative.
    void at(double[] margins, double[] targets, double[] gradients, double[] hessians);
  }

  /// Half the squared error. With several targets a row, it learns each.
  static Loss squared() {
    return LossRule.of("squared", new Squared());
  }

  /// The absolute error, whose best prediction is the median.
  static Loss absolute() {
    return LossRule.of(Absolute.NAME, new Absolute());
  }

  /// Squared for residuals well below `delta`, and absolute for those well above it.
  static Loss pseudoHuber(double delta) {
    Checks.positive("delta", delta);
    return LossRule.of("pseudo-huber", new PseudoHuber(delta));
  }

  /// The pinball loss, whose best prediction is that quantile of the target.
  static Loss quantile(double quantile) {
    Checks.inside("the quantile", quantile, 0, 1);
    return LossRule.of("quantile", new Quantile(quantile));
  }

  /// Several quantiles of one target, with an output for each in ascending order. A row's
  /// predictions are sorted, so they never cross.
  static Loss quantiles(double... quantiles) {
    Checks.atLeast("the number of quantiles", quantiles.length, 1);
    Arrays.stream(quantiles).forEach(quantile -> Checks.inside("the quantile", quantile, 0, 1));
    List<Double> sorted = Arrays.stream(quantiles).sorted().distinct().boxed().toList();
    if (sorted.size() < quantiles.length) {
      throw new IllegalArgumentException("the quantiles must differ from each other");
    }
    return sorted.size() == 1
        ? quantile(quantiles[0])
        : LossRule.of("quantile", new Quantiles(sorted));
  }

  /// For counts. The margin is the logarithm of the mean.
  static Loss poisson() {
    return LossRule.of("poisson", new Poisson());
  }

  /// For amounts that are often 0, with a variance power above 1 and below 2.
  static Loss tweedie(double power) {
    Checks.inside("the Tweedie power", power, 1, 2);
    return LossRule.of("tweedie", new Tweedie(power));
  }

  /// For amounts above 0, such as the costs of claims. The margin is the logarithm of the mean.
  static Loss gamma() {
    return LossRule.of("gamma", new Gamma());
  }

  /// For two classes: a target is 0 or 1, or a probability between them.
  static Loss logistic() {
    return LossRule.of("logistic", new Logistic(TargetKind.CHANCE));
  }

  /// For two or more classes, with one tree for each in a round.
  static Loss softmax() {
    return LossRule.of("softmax", new Softmax());
  }

  /// The logistic loss for each of several targets a row.
  static Loss multiLabel() {
    return LossRule.of("multi-label", new Logistic(TargetKind.CHANCES));
  }

  /// `-alpha * (1 - p)^gamma * log(p)` for the right class's probability `p`, which makes easy rows
  /// count less. Two classes have one margin, and more have a softmax. Give no alpha, one for all
  /// classes, or one for each.
  static Loss focal(double gamma, double... alphas) {
    Checks.notNegative("gamma", gamma);
    Arrays.stream(alphas).forEach(alpha -> Checks.positive("alpha", alpha));
    return LossRule.of("focal", new SoftmaxFocal(gamma, alphas.clone()));
  }

  /// LambdaRank for NDCG. Targets are grades of relevance from 0 to 30, and rows have
  /// [Dataset#withGroups].
  static Loss lambdaRank() {
    return LossRule.of("lambdarank", new LambdaRank());
  }

  /// A loss of your own whose margins are the predictions, one for each target.
  static Loss custom(String name, Derivatives derivatives) {
    return custom(name, squared(), derivatives);
  }

  /// A loss of your own that has the targets, starting margins, link and metric of another.
  static Loss custom(String name, Loss like, Derivatives derivatives) {
    return new LossRule(
        requireNonNull(name), ((LossRule) like).function(), requireNonNull(derivatives));
  }

  /// The name that a forest reports as its objective.
  String name();
}
