package dev.cordwood.trainer.tuning;

import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metric;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// What a [Tuner] has found, at the end of its search or on the way. It is immutable.
public final class Tuning {
  private final SearchSpace space;
  private final Standings standings;
  private final int foldCount;
  private final List<Trial> trials;

  Tuning(SearchSpace space, Standings standings, int foldCount, List<Trial> trials) {
    this.space = space;
    this.standings = standings;
    this.foldCount = foldCount;
    this.trials = List.copyOf(trials);
  }

  /// The trainer with the best [#settings]. Train it on all rows for the final model.
  public GbdtTrainer trainer() {
    return space.trainerWith(settings());
  }

  /// The settings of the [#best] trial, or those that the first would have had.
  public NamedSettings settings() {
    return best().map(Trial::settings).orElseGet(space::first);
  }

  /// The trial with the best score, if it beats the first by more than a standard error, and
  /// otherwise the first. It is empty until a trial has ended.
  public Optional<Trial> best() {
    return standings.winner(trials);
  }

  /// All that have ended, in order, with those that a checkpoint restored.
  public List<Trial> trials() {
    return trials;
  }

  /// What the trials are scored by: the trainer's metric, or else that of its loss.
  public Metric<?> metric() {
    return standings.metric();
  }

  /// The folds that a trial runs unless it is pruned. Small data is divided several times over.
  public int foldCount() {
    return foldCount;
  }

  /// What is searched, by the settings' names.
  public Map<String, SearchRange> ranges() {
    return space.ranges();
  }

  /// The best settings.
  @Override
  public String toString() {
    return trials.size() + " trials: " + settings();
  }
}
