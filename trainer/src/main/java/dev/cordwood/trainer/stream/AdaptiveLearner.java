package dev.cordwood.trainer.stream;

/// A streaming learner that replaces its parts when the data changes.
public interface AdaptiveLearner extends StreamingLearner {
  /// How often its errors have been found to rise.
  long driftCount();

  /// How many of its parts have been replaced.
  long replacementCount();
}
