package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.bagging.ForestSettings;
import dev.cordwood.trainer.stream.bagging.ForestState;
import dev.cordwood.trainer.stream.common.LearnerFormat;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A forest for streams that drift (Gomes and others, 2017). Each member learns a row a random
/// number of times and from a few of the features, and votes by its accuracy. When a member's
/// errors start to rise, a successor trains in the background, and takes over once the rise is
/// sure. It is a classifier unless it is built for [Builder#regression].
///
/// The members are [HoeffdingTree]s unless [Builder#members] gives others, which have no snapshot
/// and no shapes.
public final class AdaptiveRandomForest implements TreeLearner, AdaptiveLearner {
  private static final LearnerFormat<ForestSettings, ForestState> FORMAT =
      new LearnerFormat<>(
          new StateFormat("adaptive-random-forest", 2),
          (in, own) -> ForestSettings.read(in, own).settings(),
          ForestState::read);

  /// Makes a forest's members.
  @FunctionalInterface
  public interface Members {
    /// A new classifier, or for a regression a regressor, for the features that it will see. The
    /// same arguments must give the same learner, so that a saved forest can be restored.
    StreamingLearner create(Schema schema, long seed);
  }

  private final ForestSettings settings;
  private final RowRules rules;
  private ForestState state;

  private AdaptiveRandomForest(ForestSettings settings, ForestState state) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.state = state;
  }

  /// A builder for rows of this schema.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// The forest of trees that was saved in a file, ready to go on. One with other members must be
  /// built and then restored.
  ///
  /// @throws dev.cordwood.trainer.DataException if the file is damaged, too new or of another
  ///   learner
  public static AdaptiveRandomForest load(Path file) {
    return StateFormat.readFile(file, AdaptiveRandomForest::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static AdaptiveRandomForest fromBytes(byte[] saved) {
    return FORMAT.read(saved, AdaptiveRandomForest::new);
  }

  @Override
  public Schema schema() {
    return rules.schema;
  }

  @Override
  public int classCount() {
    return state.classCount();
  }

  @Override
  public long rowCount() {
    return state.rowCount();
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    rules.check(row, weight);
    state.learn(row, rules.targetOf(target, settings.tree().regression()), weight);
  }

  @Override
  public double predict(double[] row) {
    RowChecks.width(row, featureCount());
    return state.predict(row);
  }

  @Override
  public double[] probabilities(double[] row) {
    RowChecks.width(row, featureCount());
    return state.probabilities(row);
  }

  /// For each class, the number of members that find it the likeliest.
  ///
  /// @throws IllegalStateException if the targets are not classes
  public int[] votes(double[] row) {
    RowChecks.width(row, featureCount());
    return state.votes(row);
  }

  /// For each member, the share of the rows since it took its place that it got right before
  /// learning them; 0 before the first.
  ///
  /// @throws IllegalStateException if the targets are not classes
  public double[] accuracies() {
    return state.accuracies();
  }

  /// How many successors have been started.
  public long warningCount() {
    return state.warningCount();
  }

  /// Counts each member's drifts, so one change in the stream may count once for each.
  @Override
  public long driftCount() {
    return state.driftCount();
  }

  /// Every drift replaces a member.
  @Override
  public long replacementCount() {
    return driftCount();
  }

  @Override
  public Forest snapshot() {
    return snapshot(rules.schema);
  }

  @Override
  public Forest snapshot(Schema names) {
    SnapshotBuilder forest =
        SnapshotBuilder.ofVotes(
            rules.requireFitting(names), classCount(), FORMAT.kind(), settings, rowCount());
    state.addTo(forest);
    return forest.build();
  }

  @Override
  public List<Shape> shapes() {
    return state.shapes();
  }

  @Override
  public void reset() {
    state = new ForestState(settings);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(settings, state);
  }

  @Override
  public void restore(byte[] saved) {
    state = FORMAT.readStateFor(settings, saved);
  }

  /// The settings of an [AdaptiveRandomForest]. A value out of range throws
  /// [IllegalArgumentException] at once.
  public static final class Builder {
    private static final int MAX_TREES = 100_000;

    private final HoeffdingTree.Builder tree;
    private int trees = 10;
    private double poissonMean = 6;
    private DriftDetector warnings = new Adwin(0.01);
    private DriftDetector drifts = new Adwin(0.001);
    private @Nullable Members members;

    private Builder(Schema schema) {
      this.tree =
          HoeffdingTree.builder(schema)
              .splitMeasure(SplitMeasure.GAIN_RATIO)
              .gracePeriod(50)
              .confidence(0.99)
              .maxBytes(1 << 20)
              .treeWideBayes(false)
              .subspace((int) Math.round(0.6 * schema.featureCount()));
    }

    /// Whether the targets are values, as in ARF-Reg (Gomes and others, 2018). The prediction is
    /// then the members' mean, weighted by the inverse of their recent squared errors. The default
    /// is false.
    public Builder regression(boolean regression) {
      tree.regression(regression);
      return this;
    }

    /// The number of members. The default is 10.
    public Builder trees(int trees) {
      this.trees = Checks.between("the number of trees", trees, 1, MAX_TREES);
      return this;
    }

    /// How many times a member learns a row, on average. The default is 6.
    public Builder poissonMean(double mean) {
      this.poissonMean = Checks.inside("the Poisson mean", mean, 0, 100);
      return this;
    }

    /// How many features each leaf sees, or each of [#members]. The default is 60% of them.
    public Builder subspace(int features) {
      tree.subspace(features);
      return this;
    }

    /// Changes the trees' settings, which start with the gain ratio, a grace period of 50, a
    /// confidence of 0.99, a cap of 1 MiB each and no tree-wide naive Bayes.
    public Builder tree(Consumer<HoeffdingTree.Builder> settings) {
      settings.accept(tree);
      return this;
    }

    /// Learners of any kind in place of the trees.
    public Builder members(Members members) {
      this.members = requireNonNull(members);
      return this;
    }

    /// Patterns for the detectors that start a successor, and that let it take over. The default is
    /// ADWIN with deltas of 0.01 and 0.001.
    public Builder detectors(DriftDetector warnings, DriftDetector drifts) {
      this.warnings = warnings.fresh();
      this.drifts = drifts.fresh();
      return this;
    }

    /// Decides every random draw. The default is 0.
    public Builder seed(long seed) {
      tree.seed(seed);
      return this;
    }

    /// A forest that has learned nothing yet.
    public AdaptiveRandomForest build() {
      ForestSettings settings = settings();
      return new AdaptiveRandomForest(settings, new ForestState(settings));
    }

    ForestSettings settings() {
      return new ForestSettings(tree.settings(), trees, poissonMean, warnings, drifts, members);
    }
  }
}
