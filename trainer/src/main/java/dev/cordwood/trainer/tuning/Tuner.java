package dev.cordwood.trainer.tuning;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.support.Checks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Searches for the settings that cross-validate best. The first trial is the trainer as it is.
/// Later ones are chosen by a tree-structured Parzen estimator, and poor ones are dropped after a
/// few folds. The trainer's seed decides all trials, on any number of threads.
///
/// ```java
/// Tuning tuning = Tuner.builder(trainer).trials(30).build().tune(rows);
/// Forest forest = tuning.trainer().train(rows);
/// ```
public final class Tuner {
  private static final int DEFAULT_TRIALS = 30;

  private final GbdtTrainer trainer;
  private final Set<Setting> fixed;
  private final Map<Setting, SearchRange> ranges;
  private final int trialCount;
  private final Duration timeLimit;
  private final int foldCount;
  private final SplitStrategy split;
  private final @Nullable Path checkpoint;
  private final @Nullable RunControl control;
  private final Consumer<Tuning> listener;

  private Tuner(Builder plan) {
    this.trainer = plan.trainer;
    this.fixed = Set.copyOf(plan.fixed);
    this.ranges = new EnumMap<>(plan.ranges);
    this.trialCount =
        Objects.requireNonNullElse(
            plan.trialCount, plan.timeLimit == null ? DEFAULT_TRIALS : Integer.MAX_VALUE);
    this.timeLimit = Objects.requireNonNullElse(plan.timeLimit, ChronoUnit.FOREVER.getDuration());
    this.foldCount = plan.foldCount;
    this.split = plan.split;
    this.checkpoint = plan.checkpoint;
    this.control = plan.control;
    this.listener = plan.listener;
  }

  /// A search that starts from a trainer. Each setting in which that differs from the defaults
  /// stays fixed, unless it is given a [Builder#range].
  public static Builder builder(GbdtTrainer trainer) {
    return new Builder(requireNonNull(trainer));
  }

  /// Bins the data once, and runs trials until their number or their time is used up, the control
  /// finishes the search, or the ranges hold nothing new.
  ///
  /// @throws dev.cordwood.trainer.DataException if the loss cannot learn the targets, the rows are
  ///   too few, or the checkpoint is another search's
  /// @throws IllegalArgumentException if the settings do not suit the data
  public Tuning tune(TrainingData data) {
    try (Folds folds = new Folds(trainer, data, split)) {
      SearchSpace space =
          new SearchSpace(trainer, fixed, ranges, data.rowCount(), data.schema().featureCount());
      Search search = new Search(folds, space, foldCount);
      Study start = openStudy(search);
      List<Trial> trials = new ArrayList<>(start.trials());
      SearchBudget budget =
          new SearchBudget(
              Objects.requireNonNullElseGet(control, RunControl::new), timeLimit, start.spent());
      listener.accept(search.tuning(trials));
      for (boolean goesOn = true; goesOn && trials.size() < trialCount; ) {
        Optional<Trial> trial = search.next(trials, budget);
        trial.ifPresent(trials::add);
        if (checkpoint != null) {
          new Study(start.identity(), trials, budget.spent()).write(checkpoint);
        }
        goesOn = trial.isPresent();
        if (goesOn) {
          listener.accept(search.tuning(trials));
        }
      }
      return search.tuning(trials.subList(0, Math.min(trials.size(), trialCount)));
    }
  }

  private Study openStudy(Search search) {
    if (checkpoint == null) {
      return Study.empty(Map.of());
    }
    if (Files.exists(checkpoint)) {
      return Study.read(checkpoint, search.identity());
    }
    Study empty = Study.empty(search.identity());
    // A file that cannot be written should fail the search now, not after a trial.
    empty.write(checkpoint);
    return empty;
  }

  /// The settings of a [Tuner]. A setting is named as in [NamedSettings].
  public static final class Builder {
    private final GbdtTrainer trainer;
    private final Set<Setting> fixed = EnumSet.noneOf(Setting.class);
    private final Map<Setting, SearchRange> ranges = new EnumMap<>(Setting.class);
    private @Nullable Integer trialCount;
    private @Nullable Duration timeLimit;
    private int foldCount = 5;
    private SplitStrategy split = SplitStrategy.automatic();
    private @Nullable Path checkpoint;
    private @Nullable RunControl control;
    private Consumer<Tuning> listener = unused -> {};

    private Builder(GbdtTrainer trainer) {
      this.trainer = trainer;
    }

    /// The most trials, pruned ones included. The default is 30, or no limit with a [#timeLimit].
    public Builder trials(int count) {
      this.trialCount = Checks.atLeast("the number of trials", count, 1);
      return this;
    }

    /// Ends the search after this long, and discards the trial in progress. The trials are the same
    /// on any machine, but not how many fit.
    public Builder timeLimit(Duration limit) {
      if (!limit.isPositive()) {
        throw new IllegalArgumentException("the time limit must be above 0");
      }
      this.timeLimit = limit;
      return this;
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

    /// Keeps a setting as the trainer has it, even if that is its default.
    public Builder fixed(String name) {
      fixed.add(SettingNames.find(name));
      return this;
    }

    /// Searches a setting in this range, in place of any range of the tuner's own. The first trial
    /// has the value in it that is nearest to the trainer's.
    public Builder range(String name, SearchRange range) {
      Setting setting = SettingNames.find(name);
      SearchSpace.check(trainer, setting, range);
      ranges.put(setting, range);
      return this;
    }

    /// Saves the trials to a file as each ends. If the file exists, the search resumes from it and
    /// ends as an unbroken one would. Only the threads, the device, the number of trials and the
    /// time limit may have changed; the time that was spent counts towards that limit.
    public Builder checkpoint(Path file) {
      this.checkpoint = requireNonNull(file);
      return this;
    }

    /// Lets other threads pause the search between two boosting rounds, or finish it with the
    /// trials so far.
    public Builder control(RunControl control) {
      this.control = requireNonNull(control);
      return this;
    }

    /// Is told how the search stands when it starts or resumes, and after each trial.
    public Builder onProgress(Consumer<Tuning> listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// The tuner, which later changes to this builder do not reach.
    ///
    /// @throws IllegalArgumentException if a setting is both fixed and has a range
    public Tuner build() {
      for (Setting setting : ranges.keySet()) {
        if (fixed.contains(setting)) {
          throw new IllegalArgumentException(
              setting + " has both a fixed value and a range; give one of them");
        }
      }
      return new Tuner(this);
    }
  }
}
