package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import java.util.Arrays;

/// How a loss's margins stand for the mean of its targets.
public enum LossLink {
  IDENTITY(Link.IDENTITY, DecisionRule.REGRESSION),
  LOG(Link.EXP, DecisionRule.REGRESSION),
  LOGIT(Link.SIGMOID, DecisionRule.BINARY),
  MULTINOMIAL_LOGIT(Link.SOFTMAX, DecisionRule.MULTICLASS);

  /// Keeps the margin of a class without rows finite.
  private static final double MIN_MEAN = 1e-15;

  /// What a forest applies to its margins.
  public final Link inverse;

  final DecisionRule decision;

  LossLink(Link inverse, DecisionRule decision) {
    this.inverse = inverse;
    this.decision = decision;
  }

  double marginOf(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOG, MULTINOMIAL_LOGIT -> logOf(mean);
      case LOGIT -> logOf(mean) - logOf(1 - mean);
    };
  }

  /// Replaces a row's margins with their means. Unlike [Link#apply], it gives the same bits on
  /// every JVM, so a model may depend on it.
  void toMeans(double[] margins) {
    switch (this) {
      case IDENTITY -> {}
      case LOG -> Arrays.setAll(margins, i -> exp(margins[i]));
      case LOGIT -> Arrays.setAll(margins, i -> 1 / (1 + exp(-margins[i])));
      case MULTINOMIAL_LOGIT -> Softmax.toProbabilities(margins);
    }
  }

  private static double logOf(double mean) {
    return StrictMath.log(Math.max(MIN_MEAN, mean));
  }
}
