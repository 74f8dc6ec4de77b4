package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.io.Serializable;

/// The loss of one prediction for one target.
@FunctionalInterface
interface PairedLoss extends Serializable {
  double of(double prediction, double target);

  /// Its mean over all rows and outputs.
  static Metric<?> mean(String name, PairedLoss loss) {
    return Metrics.mean(
        name,
        false,
        (predictions, targets) -> {
          double sum = 0;
          for (int i = 0; i < targets.length; i++) {
            sum += loss.of(predictions[i], targets[i]);
          }
          return sum / targets.length;
        });
  }
}
