package dev.cordwood.trainer.gbdt;

import static java.util.Objects.requireNonNull;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.offload.TrainingDevices;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.Rounds;
import dev.cordwood.trainer.data.SplitRule;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.CheckpointMarks;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RunControlAccess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Training in progress. One thread drives it, by [#step] or [#complete]; others steer it through a
/// [RunControl]. Closing frees its memory and threads, and leaves its forests open.
public final class TrainingRun implements AutoCloseable {
  private final GbdtSettings settings;
  private final RunControl control;
  private final Consumer<Round> listener;
  private final Consumer<String> warnings;
  private final ThreadTeam team;
  private final RunData data;
  private final RunResult result;
  private final @Nullable Checkpoint checkpoint;
  private final Rounds source;
  private boolean failed;
  private boolean closed;

  private TrainingRun(Builder plan, ThreadTeam team, TrainingDevice device, RunData data) {
    this.settings = plan.settings;
    this.control = plan.control;
    this.listener = plan.listener;
    this.warnings = plan.warnings;
    this.team = team;
    this.data = data;
    this.result = new RunResult(settings, data, plan.trackTraining, team);
    float[] margins = data.startingMargins(data.rows());
    double maxStep =
        data.followsFirstRelease()
            ? Double.POSITIVE_INFINITY
            : data.loss().maxStep(margins, data.trainingLabels());
    this.checkpoint =
        plan.checkpointFile == null
            ? null
            : new Checkpoint(plan.checkpointFile, plan.checkpointRounds, settings, data, margins);
    if (checkpoint != null) {
      replay(checkpoint, margins);
    }
    this.source = RoundRunner.of(settings, data, plan.choice, device, team, margins, maxStep);
  }

  /// Trains one round, unless the run [#isDone], and returns whether it did. It does not ask the
  /// control.
  public boolean step() {
    requireOpen();
    if (failed) {
      throw new IllegalStateException("a round has failed; forest() still gives those before it");
    }
    if (isDone()) {
      return false;
    }
    failed = true;
    int done = result.roundCount();
    Round round = result.add(source.round(done, settings.rounds() - done), source::margins);
    failed = false;
    if (checkpoint != null && checkpoint.isDueAfter(result.roundCount())) {
      saveCheckpoint();
    }
    listener.accept(round);
    return true;
  }

  /// Trains until the run is done or its control finishes it, and returns the [#forest]. If that
  /// fits the training rows worse than no trees did, it warns; see [Builder#onWarning].
  public Forest complete() {
    while (!isDone() && RunControlAccess.awaitTurn(control)) {
      step();
    }
    if (checkpoint != null) {
      saveCheckpoint();
    }
    requireOpen();
    if (!settings.bagging()) {
      new Divergence(data.loss())
          .between(data.startingMargins(data.rows()), source.margins(), data.trainingLabels(), team)
          .ifPresent(warnings);
    }
    return forest();
  }

  /// Whether all rounds are trained, or early stopping has ended the run.
  public boolean isDone() {
    return result.isDone();
  }

  /// A new forest of the rounds so far, which the caller must close. Each call fits the calibration
  /// or the interval anew.
  public Forest forest() {
    requireOpen();
    return result.forest();
  }

  /// The rounds so far, with those that a checkpoint restored.
  public List<Round> rounds() {
    return result.curve.rounds();
  }

  /// What the [#rounds] are measured by.
  public Metric<?> metric() {
    return result.curve.metric();
  }

  /// A random forest's [#metric] on its training rows, each predicted by the trees that did not see
  /// it, before any calibration. It is empty for boosting, and while too few rows have been left
  /// out.
  public OptionalDouble outOfBag() {
    requireOpen();
    return result.outOfBag();
  }

  /// A copy of the margins that the run holds for the rows of its data, row-major.
  public float[] margins() {
    requireOpen();
    return source.margins().clone();
  }

  /// Writes the checkpoint now, whether or not one is due, unless the file has more rounds than the
  /// run.
  ///
  /// @throws IllegalStateException if the run has no checkpoint file
  public void saveCheckpoint() {
    if (checkpoint == null) {
      throw new IllegalStateException("the run was started without a checkpoint file");
    }
    requireOpen();
    Map<String, String> marks = checkpoint.attributes();
    checkpoint.write(result.roundCount(), () -> result.checkpoint(marks));
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (team;
          data;
          source) {
        result.clear();
      }
    }
  }

  private void replay(Checkpoint saved, float[] margins) {
    if (saved.exists()) {
      BinnedScorer scorer = new BinnedScorer(data.rows().matrix(), team);
      saved.read(
          trees -> {
            if (!isDone()) {
              trees.forEach(tree -> scorer.add(tree.binned(), margins));
              result.add(trees, () -> margins);
            }
          });
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the run is closed");
    }
  }

  /// What a run has besides its trainer's settings.
  public static final class Builder {
    private final GbdtSettings settings;
    private final int threads;
    private final Device choice;
    private final TrainingData data;
    private @Nullable TrainingData validation;
    private SplitRule split = SplitRule.of(SplitRule.Kind.AUTOMATIC);
    private int @Nullable [] trainingRows;
    private int @Nullable [] validationRows;
    private @Nullable Forest base;
    private RunControl control = new RunControl();
    private Consumer<Round> listener = unused -> {};
    private Consumer<String> warnings = Divergence::log;
    private boolean trackTraining;
    private @Nullable Path checkpointFile;
    private int checkpointRounds;

    Builder(GbdtSettings settings, int threads, Device choice, TrainingData data) {
      this.settings = settings;
      this.threads = threads;
      this.choice = choice;
      this.data = requireNonNull(data);
    }

    /// Rows to validate each round on, in place of a held-out share. Binned ones must have the
    /// training data's bins.
    public Builder validation(TrainingData rows) {
      this.validation = requireNonNull(rows);
      return this;
    }

    /// How the validation and calibration shares are chosen. The default is
    /// [SplitStrategy#automatic].
    public Builder split(SplitStrategy split) {
      this.split = (SplitRule) requireNonNull(split);
      return this;
    }

    /// Learns only from these rows of the data, numbered from 0, so that one binned data set can
    /// serve many folds. Any validation or calibration share is taken from among them.
    public Builder trainOn(int[] rows) {
      this.trainingRows = RowRoles.checked(rows, data.rowCount());
      return this;
    }

    /// Validates each round on these rows of the data, numbered from 0, and does not learn from
    /// them.
    public Builder validateOn(int[] rows) {
      this.validationRows = RowRoles.checked(rows, data.rowCount());
      return this;
    }

    /// Goes on from a forest's default rounds, which the new forest then starts with. The loss must
    /// have the same link. Binned data must have been built
    /// [dev.cordwood.trainer.BinnedDataset.Builder#onTopOf] the forest, or have the bins that it
    /// was trained with.
    public Builder onTopOf(Forest forest) {
      this.base = requireNonNull(forest);
      return this;
    }

    /// Lets other threads pause, step and finish [TrainingRun#complete].
    public Builder control(RunControl control) {
      this.control = requireNonNull(control);
      return this;
    }

    /// Is told of each new round, on the thread that drives the run.
    public Builder onRound(Consumer<Round> listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// Is told, in a sentence for the user, when [TrainingRun#complete] ends with a training loss
    /// that is worse than at the start. By default that goes to the [System.Logger] named
    /// `dev.cordwood.trainer`.
    public Builder onWarning(Consumer<String> listener) {
      this.warnings = requireNonNull(listener);
      return this;
    }

    /// Whether to measure each round on the training rows too, which takes time.
    public Builder trackTraining(boolean track) {
      this.trackTraining = track;
      return this;
    }

    /// Saves the run to a file after every so many rounds, and when it completes. If the file
    /// exists, the run resumes from it and ends in the forest that an unbroken run would give. Only
    /// the number of rounds and of threads may have changed. The file is a `.cord` model.
    public Builder checkpoint(Path file, int everyRounds) {
      this.checkpointRounds = Checks.atLeast("the rounds between checkpoints", everyRounds, 1);
      this.checkpointFile = requireNonNull(file);
      return this;
    }

    /// Checks and bins the data, and restores a checkpoint. It trains nothing yet.
    ///
    /// @throws dev.cordwood.trainer.DataException if the loss cannot learn the targets, or the
    ///   checkpoint is another run's
    /// @throws IllegalArgumentException if the settings do not suit the data
    public TrainingRun start() {
      ThreadTeam team = new ThreadTeam(threads);
      RunData prepared = null;
      try {
        TrainingDevice device = TrainingDevices.of(choice, new CpuTraining(team), threads);
        boolean firstRelease = CheckpointMarks.isOfFirstRelease(checkpointFile);
        // That version held rows out at random, also for classes.
        SplitRule rule =
            firstRelease && split.kind() == SplitRule.Kind.AUTOMATIC
                ? SplitRule.of(SplitRule.Kind.RANDOM)
                : split;
        RowRoles roles = new RowRoles(rule, trainingRows, validationRows, validation);
        prepared = new RunData(settings, data, roles, base, firstRelease, team, choice, device);
        return new TrainingRun(this, team, device, prepared);
      } catch (RuntimeException | Error failure) {
        team.close();
        if (prepared != null) {
          prepared.close();
        }
        throw failure;
      }
    }
  }
}
