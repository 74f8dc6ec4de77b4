package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Task;
import java.util.Arrays;

/// How a loss's margins stand for the mean of its targets.
public enum LossLink {
  IDENTITY(Link.IDENTITY, Task.REGRESSION),
  LOG(Link.EXP, Task.REGRESSION),
  LOGIT(Link.SIGMOID, Task.BINARY),
  MULTINOMIAL_LOGIT(Link.SOFTMAX, Task.MULTICLASS);

  /// Keeps the margin of a class without rows finite.
  private static final double MIN_MEAN = 1e-15;

  /// What a forest applies to its margins.
  public final Link inverse;

  final Task task;

  LossLink(Link inverse, Task task) {
    this.inverse = inverse;
    this.task = task;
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
