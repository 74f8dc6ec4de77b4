package dev.cordwood.trainer.tuning;

import java.util.List;

/// One choice of settings that a [Tuner] has tried.
///
/// @param number counts from 1; the first trial has the defaults
/// @param settings the values of the settings that are searched
/// @param foldScores the metric on each fold that it ran, in an order that all trials share
/// @param pruned whether it was dropped before the last fold
public record Trial(int number, NamedSettings settings, List<Double> foldScores, boolean pruned) {
  /// Copies the scores.
  public Trial {
    foldScores = List.copyOf(foldScores);
  }

  /// The mean of the [#foldScores]. That of a pruned trial is of fewer folds than the others'.
  public double score() {
    return Statistics.mean(foldScores);
  }
}
