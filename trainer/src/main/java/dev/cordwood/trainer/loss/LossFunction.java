package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.Map;
import java.util.OptionalDouble;

/// The mathematics of a built-in loss, with one record for each: the targets that it takes, its
/// link, where it starts, and how it is measured. All but [LambdaRank] and [Quantiles] are also a
/// [dev.cordwood.kernels.train.Formula], which gives their derivatives.
public sealed interface LossFunction extends Serializable
    permits ResidualLoss,
        Quantiles,
        Gamma,
        Poisson,
        Tweedie,
        Logistic,
        Softmax,
        BinaryFocal,
        SoftmaxFocal,
        LambdaRank {
  TargetKind targets();

  LossLink link();

  /// What validation measures unless the user names a metric.
  Metric<?> metric();

  /// What training should improve on its own rows: a weighted mean over rows, or over queries.
  default Metric<?> trainingMetric() {
    return metric();
  }

  /// The quantile of the targets that margins start from; empty when they start from the mean.
  default OptionalDouble startingQuantile() {
    return OptionalDouble.empty();
  }

  /// The form of the loss for targets that are this many classes.
  default LossFunction forClasses(int classCount) {
    return this;
  }

  /// Adds its settings to a provenance.
  default void describe(Map<String, Object> fields) {}
}
