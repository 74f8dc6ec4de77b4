package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.boosting.BoosterSettings;
import dev.cordwood.trainer.stream.boosting.BoosterState;
import dev.cordwood.trainer.stream.common.LearnerFormat;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;

/// Gradient-boosted trees that all grow at once, one row at a time (after Gunasekara and others,
/// 2024). Leaves forget old rows, and when the errors rise, each tree is challenged by a new one.
///
/// It takes the batch trainer's losses for one target a row. NaN is missing. With the softmax and
/// focal losses, classes are found as they come unless the schema names them.
public final class StreamingBooster
    implements TreeLearner,
        AdaptiveLearner,
        DiagnosticLearner,
        Adjustable.Rate,
        Adjustable.Regularization,
        Adjustable.Depth,
        Adjustable.Steps,
        Adjustable.Pruning {
  private static final LearnerFormat<BoosterSettings, BoosterState> FORMAT =
      new LearnerFormat<>(
          new StateFormat("streaming-booster", 2),
          (in, own) -> BoosterSettings.read(in, own).settings(),
          BoosterState::read);

  private static final int MAX_STEPS = 100_000;
  private static final int MAX_DEPTH = 20;

  private final BoosterSettings settings;
  private final RowRules rules;
  private BoosterState state;

  private StreamingBooster(BoosterSettings settings, BoosterState state) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.state = state;
  }

  /// A builder for rows of this schema.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// The booster that was saved in a file, ready to go on. One with a custom loss or schedule must
  /// be built and then restored.
  ///
  /// @throws dev.cordwood.trainer.DataException if the file is damaged, too new or of another
  ///   learner
  public static StreamingBooster load(Path file) {
    return StateFormat.readFile(file, StreamingBooster::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static StreamingBooster fromBytes(byte[] saved) {
    return FORMAT.read(saved, StreamingBooster::new);
  }

  @Override
  public Schema schema() {
    return rules.schema;
  }

  @Override
  public int classCount() {
    return state.loss.classCount();
  }

  @Override
  public long rowCount() {
    return state.rowCount();
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    rules.check(row, weight);
    state.loss.check(target);
    if (weight > 0) {
      state.learn(row, target, weight);
    }
  }

  @Override
  public double predict(double[] row) {
    RowChecks.width(row, featureCount());
    return state.loss.prediction(state.margins(row));
  }

  @Override
  public double[] probabilities(double[] row) {
    RowChecks.width(row, featureCount());
    return state.loss.probabilities(state.margins(row));
  }

  /// The raw margins, before the loss's link: one for a value or for two classes, and else one for
  /// each class.
  public double[] margins(double[] row) {
    RowChecks.width(row, featureCount());
    return state.margins(row);
  }

  /// The loss that the schedule was last given: the squared gradient of the last row, before its
  /// trees learned it. That is the squared error of the value under the squared loss, and of the
  /// probabilities under the logistic and softmax losses. NaN before the first row.
  public double lastLoss() {
    return state.errors.lastSquare();
  }

  @Override
  public Forest snapshot() {
    return snapshot(rules.schema);
  }

  @Override
  public Forest snapshot(Schema names) {
    Objective objective = state.loss.objective(rules.requireFitting(names));
    SnapshotBuilder forest =
        new SnapshotBuilder(
            names, objective, state.loss.baseMargins(), FORMAT.kind(), settings, rowCount());
    state.addTo(forest);
    return forest.build();
  }

  @Override
  public List<Shape> shapes() {
    return state.allSteps().map(step -> step.tree().shape(learningRate())).toList();
  }

  @Override
  public long driftCount() {
    return state.errors.driftCount();
  }

  @Override
  public long replacementCount() {
    return state.replacementCount();
  }

  @Override
  public Diagnostics diagnostics() {
    return state.diagnostics();
  }

  @Override
  public double learningRate() {
    return state.rate.rate();
  }

  @Override
  public void setLearningRate(double rate) {
    state.rate.setRate(rate);
  }

  @Override
  public double l2() {
    return state.treeSettings.l2();
  }

  @Override
  public void setL2(double penalty) {
    state.treeSettings.setL2(Checks.notNegative("the L2 penalty", penalty));
  }

  @Override
  public int maxDepth() {
    return state.treeSettings.maxDepth();
  }

  @Override
  public void setMaxDepth(int depth) {
    state.treeSettings.setMaxDepth(checkDepth(depth));
  }

  @Override
  public int steps() {
    return state.steps();
  }

  @Override
  public void setSteps(int steps) {
    state.setSteps(checkSteps(steps));
  }

  @Override
  public boolean prune() {
    return state.prune();
  }

  @Override
  public void setPruneHalfLife(int rows) {
    state.treeSettings.setHelpHalfLife(Checks.atLeast("the half-life", rows, 1));
  }

  @Override
  public void reset() {
    state = new BoosterState(settings);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(settings, state);
  }

  @Override
  public void restore(byte[] saved) {
    state = FORMAT.readStateFor(settings, saved);
  }

  private static int checkDepth(int depth) {
    return Checks.between("the depth", depth, 1, MAX_DEPTH);
  }

  private static int checkSteps(int steps) {
    return Checks.between("the number of steps", steps, 1, MAX_STEPS);
  }

  /// The settings of a [StreamingBooster]. A value out of range throws [IllegalArgumentException]
  /// at once.
  public static final class Builder {
    private final Schema schema;
    private Loss loss = Loss.squared();
    private int steps = 100;
    private RateSchedule schedule = RateSchedule.constant(0.05);
    private double featureShare = 0.75;
    private int maxDepth = 8;
    private double l2 = 1;
    private int bins = 16;
    private int gracePeriod = 25;
    private double confidence = 0.95;
    private int leafHalfLife = 1000;
    private DriftDetector drifts = new Adwin();
    private long maxBytes = 64 << 20;
    private long seed;

    private Builder(Schema schema) {
      this.schema = requireNonNull(schema);
    }

    /// What to minimise, which may be any loss but LambdaRank. The default is squared.
    public Builder loss(Loss loss) {
      this.loss = requireNonNull(loss);
      return this;
    }

    /// The number of trees for each output. The default is 100.
    public Builder steps(int steps) {
      this.steps = checkSteps(steps);
      return this;
    }

    /// A constant rate. It multiplies every tree, so the rate times the steps should be 3 or more
    /// for the trees to reach the targets. The default is 0.05.
    public Builder learningRate(double rate) {
      return schedule(RateSchedule.constant(rate));
    }

    /// A rate that changes, in place of [#learningRate].
    public Builder schedule(RateSchedule schedule) {
      this.schedule = requireNonNull(schedule);
      return this;
    }

    /// The share of the features that each tree draws. The default is 0.75.
    public Builder featureShare(double share) {
      this.featureShare = Checks.share("the share of features", share);
      return this;
    }

    /// The most splits above a leaf, from 1 to 20. The default is 8.
    public Builder maxDepth(int depth) {
      this.maxDepth = checkDepth(depth);
      return this;
    }

    /// The L2 penalty on leaf values. The default is 1.
    public Builder l2(double penalty) {
      this.l2 = Checks.notNegative("the L2 penalty", penalty);
      return this;
    }

    /// The bins for each feature in each leaf, from 2 to 256. The default is 16.
    public Builder bins(int bins) {
      this.bins = Checks.between("the number of bins", bins, 2, 256);
      return this;
    }

    /// The rows that a leaf samples between its tries to split; it samples half. The default is 25.
    public Builder gracePeriod(int rows) {
      this.gracePeriod = Checks.atLeast("the grace period", rows, 1);
      return this;
    }

    /// How sure a leaf must be that its best split is not chance. The default is 0.95.
    public Builder confidence(double confidence) {
      this.confidence = Checks.inside("the confidence", confidence, 0, 1);
      return this;
    }

    /// A row counts half in its leaf's long memory after this many more have come there. The short
    /// memory is a 64th of that. The default is 1,000.
    public Builder leafHalfLife(int rows) {
      this.leafHalfLife = Checks.atLeast("the leaves' half-life", rows, 1);
      return this;
    }

    /// A pattern for the detector that watches the errors. The default is ADWIN.
    public Builder detector(DriftDetector detector) {
      this.drifts = detector.fresh();
      return this;
    }

    /// Caps the histograms of all leaves that are looking for a split; others wait their turn. Each
    /// tree may always have one, and challengers have as much again. The default is 64 MiB.
    public Builder maxBytes(long bytes) {
      this.maxBytes = Checks.atLeast("the memory cap", bytes, 1);
      return this;
    }

    /// Decides every random draw. The default is 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// A booster that has learned nothing yet.
    public StreamingBooster build() {
      BoosterSettings settings = settings();
      return new StreamingBooster(settings, new BoosterState(settings));
    }

    BoosterSettings settings() {
      return new BoosterSettings(
          schema,
          (LossRule) loss,
          steps,
          schedule.curve,
          featureShare,
          maxDepth,
          l2,
          bins,
          gracePeriod,
          confidence,
          leafHalfLife,
          drifts,
          maxBytes,
          seed);
    }
  }
}
