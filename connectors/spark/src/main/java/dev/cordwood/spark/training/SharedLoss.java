package dev.cordwood.spark.training;

import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossFunction;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.loss.Targets;
import java.io.Serializable;

/// A built-in loss for one target, in a form that can go to the executors.
///
/// @param classCount 0 unless the targets are classes
record SharedLoss(String name, LossFunction function, int classCount) implements Serializable {
  private static final int MAX_CLASSES = 1 << 16;

  static SharedLoss of(LossRule rule, float largestTarget) {
    int classes =
        rule.targets() == Targets.CLASS ? Math.clamp((long) largestTarget + 1, 2, MAX_CLASSES) : 0;
    return new SharedLoss(rule.name(), rule.function(), classes);
  }

  FittedLoss fitted() {
    return new FittedLoss(LossRule.of(name, function), 1, classCount);
  }
}
