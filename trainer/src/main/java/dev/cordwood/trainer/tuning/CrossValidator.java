package dev.cordwood.trainer.tuning;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RowUnits.Fold;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import dev.cordwood.trainer.tuning.CrossValidation.FoldScore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/// Estimates how a trainer's models do on new rows, by k-fold cross-validation. It is immutable
/// settings, and the trainer's seed decides the folds.
///
/// ```java
/// CrossValidation result = CrossValidator.builder(trainer).folds(5).build().validate(rows);
/// double auc = result.means().get("auc");
/// ```
public final class CrossValidator {
  private final GbdtTrainer trainer;
  private final int foldCount;
  private final SplitStrategy split;
  private final List<Metric<?>> metrics;
  private final Consumer<FoldScore> listener;
  private final Consumer<String> warnings;

  private CrossValidator(Builder plan) {
    this.trainer = plan.trainer;
    this.foldCount = plan.foldCount;
    this.split = plan.split;
    this.metrics = List.copyOf(plan.metrics);
    this.listener = plan.listener;
    this.warnings = plan.warnings;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder(GbdtTrainer trainer) {
    return new Builder(requireNonNull(trainer));
  }

  /// Bins the data once, and trains and measures a model for each fold. Early stopping needs the
  /// trainer's validation share, which it takes from a fold's training rows.
  ///
  /// @throws DataException if the loss cannot learn the targets, or the rows are too few
  /// @throws IllegalArgumentException if the settings do not suit the data
  /// @throws CancellationException if the thread is interrupted
  public CrossValidation validate(TrainingData data) {
    try (Folds folds = new Folds(trainer, data, split)) {
      List<Metric<?>> measured = metrics.isEmpty() ? usualMetrics(folds) : metrics;
      List<FoldScore> scores = new ArrayList<>();
      int[] foldOfRow = new int[data.rowCount()];
      float[] predictions = new float[0];
      for (Fold fold : folds.divide(foldCount, 0)) {
        int number = scores.size() + 1;
        FoldOutcome outcome = predict(folds, fold, number);
        int[] rows = fold.validation();
        float[] own = outcome.predictions;
        int width = own.length / rows.length;
        if (number == 1) {
          predictions = new float[data.rowCount() * width];
          Arrays.fill(predictions, Float.NaN);
        }
        for (int i = 0; i < rows.length; i++) {
          foldOfRow[rows[i]] = number;
          System.arraycopy(own, i * width, predictions, rows[i] * width, width);
        }
        Map<String, Double> values = measure(outcome, measured);
        scores.add(
            new FoldScore(number, fold.training().length, rows.length, outcome.rounds, values));
        listener.accept(scores.getLast());
      }
      warnOfGaps(scores);
      return new CrossValidation(scores, predictions, foldOfRow);
    }
  }

  private FoldOutcome predict(Folds folds, Fold fold, int number) {
    try {
      return folds
          .predict(
              trainer,
              fold,
              () -> !Thread.currentThread().isInterrupted(),
              warning -> warnings.accept("in fold " + number + ", " + warning))
          .orElseThrow(() -> new CancellationException("cross-validation was interrupted"));
    } catch (DataException fault) {
      throw Folds.inFold(number, fault);
    }
  }

  private static Map<String, Double> measure(FoldOutcome outcome, List<Metric<?>> measured) {
    Map<String, Double> values = new LinkedHashMap<>();
    measured.forEach(
        metric -> values.computeIfAbsent(metric.name(), unused -> outcome.measure(metric)));
    return Collections.unmodifiableMap(values);
  }

  /// Once for each metric, since with folds of one row it may have a value in none.
  private void warnOfGaps(List<FoldScore> scores) {
    for (String name : scores.getFirst().metrics().keySet()) {
      List<FoldScore> gaps =
          scores.stream()
              .filter(fold -> fold.metrics().getOrDefault(name, Double.NaN).isNaN())
              .toList();
      if (!gaps.isEmpty()) {
        warnings.accept(
            "%s has no value in fold %d%s, whose rows may all have the same target; its mean leaves such folds out"
                .formatted(
                    name,
                    gaps.getFirst().number(),
                    gaps.size() == 1 ? "" : " and " + (gaps.size() - 1) + " more"));
      }
    }
  }

  private List<Metric<?>> usualMetrics(Folds folds) {
    Labels labels = folds.rows().labels();
    if (folds.loss().leafQuantiles().length > 1) {
      return List.of(folds.metric(), Metrics.intervalCoverage(), Metrics.intervalWidth());
    }
    Objective objective = folds.loss().objective(List.of());
    boolean hasClasses = labels.width() == 1 && areWhole(labels.targets());
    List<Metric<?>> usual = new ArrayList<>(List.of(folds.metric()));
    usual.addAll(
        MetricChoice.forTable(
            objective.decision() == DecisionRule.REGRESSION
                ? Predicts.VALUES
                : Predicts.PROBABILITIES,
            hasClasses ? objective.classCount(folds.loss().outputCount()) : 0,
            labels.width(),
            folds.loss().ranks()));
    if (SettingsAccess.of(trainer).coverage() > 0) {
      usual.addAll(List.of(Metrics.intervalCoverage(), Metrics.intervalWidth()));
    }
    return usual;
  }

  private static boolean areWhole(float[] targets) {
    for (float target : targets) {
      if (target != Math.rint(target)) {
        return false;
      }
    }
    return true;
  }

  /// The settings of a [CrossValidator].
  public static final class Builder {
    private final GbdtTrainer trainer;
    private final List<Metric<?>> metrics = new ArrayList<>();
    private int foldCount = 5;
    private SplitStrategy split = SplitStrategy.automatic();
    private Consumer<FoldScore> listener = unused -> {};
    private Consumer<String> warnings = Divergence::log;

    private Builder(GbdtTrainer trainer) {
      this.trainer = trainer;
    }

    /// The default is 5.
    public Builder folds(int count) {
      this.foldCount = Checks.atLeast("the number of folds", count, 2);
      return this;
    }

    /// How the rows are dealt among the folds. The default is [SplitStrategy#automatic].
    public Builder split(SplitStrategy split) {
      this.split = requireNonNull(split);
      return this;
    }

    /// Adds a metric to measure. By default they are the trainer's, and the usual ones of its task.
    public Builder metric(Metric<?> metric) {
      metrics.add(requireNonNull(metric));
      return this;
    }

    /// Is told of each fold as it ends.
    public Builder onFold(Consumer<FoldScore> listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// Is told, in a sentence for the user, of a fold that diverged or in which a metric has no
    /// value. By default that goes to the [System.Logger] named `dev.cordwood.trainer`.
    public Builder onWarning(Consumer<String> listener) {
      this.warnings = requireNonNull(listener);
      return this;
    }

    /// The validator, which later changes to this builder do not reach.
    public CrossValidator build() {
      return new CrossValidator(this);
    }
  }
}
