package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.common.DatasetRows;
import dev.cordwood.trainer.stream.common.LearnerFormat;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.stream.hoeffding.HoeffdingSettings;
import dev.cordwood.trainer.stream.hoeffding.TreeState;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A tree that splits a leaf once enough rows have passed to be sure which feature is best
/// (Domingos and Hulten, 2000). It keeps no rows. It is a classifier unless it is built for
/// [Builder#regression]. A classifier never undoes a split, so for classes that drift use an
/// [AdaptiveRandomForest].
///
/// NaN is missing. Unless the schema names the classes, they are found as they come.
public final class HoeffdingTree implements TreeLearner, Adjustable.Depth {
  private static final LearnerFormat<HoeffdingSettings, TreeState> FORMAT =
      new LearnerFormat<>(
          new StateFormat("hoeffding-tree", 2),
          (in, unused) -> HoeffdingSettings.readInto(builder(in.readSchema()), in).settings(),
          TreeState::read);

  /// How a leaf looks for a split on a number.
  public enum NumericSplits {
    /// Two ways, at the best of ten thresholds, going by a normal distribution for each class.
    GAUSSIAN,
    /// Two ways, at the best threshold of all. The leaf keeps every value until it splits.
    EXACT,
    /// One branch for each of some bins of equal width over the leaf's first values.
    BINNED
  }

  /// How a leaf predicts.
  public enum Leaves {
    /// By the shares of the classes in it.
    MAJORITY,
    /// By naive Bayes over the features that it watches.
    NAIVE_BAYES,
    /// By whichever of the two has been right more often in it.
    ADAPTIVE_NAIVE_BAYES
  }

  private final HoeffdingSettings settings;
  private final RowRules rules;
  private TreeState state;

  private HoeffdingTree(HoeffdingSettings settings, TreeState state) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.state = state;
  }

  /// A builder for rows of this schema.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// The tree that was saved in a file, ready to go on.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static HoeffdingTree load(Path file) {
    return StateFormat.readFile(file, HoeffdingTree::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static HoeffdingTree fromBytes(byte[] saved) {
    return FORMAT.read(saved, HoeffdingTree::new);
  }

  @Override
  public Schema schema() {
    return rules.schema;
  }

  @Override
  public int classCount() {
    return state.tree().classCount();
  }

  @Override
  public long rowCount() {
    return state.rowCount();
  }

  /// An estimate of the heap that it takes, which [Builder#maxBytes] bounds. After a drift, a
  /// regression's challenger may take as much again.
  public long byteSize() {
    return state.byteSize();
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    rules.check(row, weight);
    double checked = rules.targetOf(target, settings.regression());
    if (weight > 0) {
      state.learn(row, checked, weight);
    }
  }

  /// Learns in batch mode, as an ordinary decision tree does: each leaf sees all of its rows, takes
  /// its best split, and hands them down. Few rows then give a full tree, where streaming them
  /// gives hardly a split. Nothing is pruned, so on noisy rows set [Builder#minSamples] or
  /// [Builder#maxDepth]. The tree can go on learning afterwards. If it has learned before, the
  /// leaves that this call makes know only these rows.
  ///
  /// @throws DataException as [#learn(Dataset, int)] does
  public void learnAtOnce(Dataset data) {
    state.learnAtOnce(DatasetRows.checkedFor(this, data));
  }

  @Override
  public double predict(double[] row) {
    RowChecks.width(row, featureCount());
    return state.tree().predict(row);
  }

  @Override
  public double[] probabilities(double[] row) {
    RowChecks.width(row, featureCount());
    return state.tree().probabilities(row).clone();
  }

  @Override
  public int maxDepth() {
    return state.tree().maxDepth();
  }

  @Override
  public void setMaxDepth(int depth) {
    state.setMaxDepth(Checks.atLeast("the depth", depth, 1));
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
    state.tree().addTo(forest, 0, classCount(), 1);
    return forest.build();
  }

  @Override
  public List<Shape> shapes() {
    return List.of(state.tree().shape());
  }

  @Override
  public void reset() {
    state = new TreeState(settings);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(state.settings, state);
  }

  @Override
  public void restore(byte[] saved) {
    TreeState restored = FORMAT.readStateFor(settings, saved);
    if (restored.settings.treeWideBayes() && !settings.treeWideBayes()) {
      throw new DataException(
          "the saved tree has a tree-wide naive Bayes model, and this one has none");
    }
    state = restored;
  }

  /// The settings of a [HoeffdingTree]. A value out of range throws [IllegalArgumentException] at
  /// once. Samples are counted by their weight.
  public static final class Builder {
    private final Schema schema;
    private SplitMeasure measure = SplitMeasure.INFORMATION_GAIN;
    private double confidence = 0.999;
    private double tieThreshold = 0.05;
    private int gracePeriod = 200;
    private int minSamples = 20;
    private int maxSamples;
    private int maxDepth = Integer.MAX_VALUE;
    private NumericSplits numericSplits = NumericSplits.GAUSSIAN;
    private @Nullable Integer bins;
    private int rowsBeforeBinning = 100;
    private Leaves leaves = Leaves.ADAPTIVE_NAIVE_BAYES;
    private boolean laplaceSmoothing = true;
    private int subspace;
    private long maxBytes = 4 << 20;
    private long seed;
    private boolean regression;
    private boolean linearLeaves;
    private boolean treeWideBayes = true;

    private Builder(Schema schema) {
      this.schema = schema;
      this.subspace = schema.featureCount();
    }

    /// Whether the targets are values. Splits then reduce their variance, as in FIMT-DD, and when
    /// the errors rise, a new tree challenges the old one. [#splitMeasure], [#numericSplits],
    /// [#leaves] and their own settings are for classes only. The default is false.
    public Builder regression(boolean regression) {
      this.regression = regression;
      return this;
    }

    /// For [#regression]: whether a leaf predicts by a linear model of the numeric features while
    /// that beats its mean. A snapshot holds only the means. The default is false.
    public Builder linearLeaves(boolean linear) {
      this.linearLeaves = linear;
      return this;
    }

    /// What makes a split good. The default is information gain.
    public Builder splitMeasure(SplitMeasure measure) {
      this.measure = requireNonNull(measure);
      return this;
    }

    /// How sure a leaf must be that its best feature beats the second. The default is 0.999.
    public Builder confidence(double confidence) {
      this.confidence = Checks.inside("the confidence", confidence, 0, 1);
      return this;
    }

    /// A leaf splits anyway once the two can differ by no more than this. The default is 0.05.
    public Builder tieThreshold(double threshold) {
      this.tieThreshold = Checks.notNegative("the tie threshold", threshold);
      return this;
    }

    /// The samples between a leaf's tries to split. The default is 200.
    public Builder gracePeriod(int samples) {
      this.gracePeriod = Checks.atLeast("the grace period", samples, 1);
      return this;
    }

    /// A leaf needs more samples than this to split. The default is 20.
    public Builder minSamples(int samples) {
      this.minSamples = Checks.atLeast("the minimum samples", samples, 0);
      return this;
    }

    /// A leaf with more samples than this splits without being sure. The default is 0, for no
    /// limit.
    public Builder maxSamples(int samples) {
      this.maxSamples = Checks.atLeast("the maximum samples", samples, 0);
      return this;
    }

    /// The depth at which leaves no longer split; a multiway split counts once. The default is no
    /// limit.
    public Builder maxDepth(int depth) {
      this.maxDepth = Checks.atLeast("the depth", depth, 1);
      return this;
    }

    /// How a leaf looks for a split on a number. The default is [NumericSplits#GAUSSIAN].
    public Builder numericSplits(NumericSplits splits) {
      this.numericSplits = requireNonNull(splits);
      return this;
    }

    /// For [NumericSplits#BINNED]: the number of bins, from 2 to 256. The default is 10. A
    /// [#regression] looks for a threshold between that many bins, by default 32.
    public Builder bins(int bins) {
      this.bins = Checks.between("the number of bins", bins, 2, 256);
      return this;
    }

    /// For [NumericSplits#BINNED]: the rows whose range the bins cover. The default is 100.
    public Builder rowsBeforeBinning(int rows) {
      this.rowsBeforeBinning = Checks.atLeast("the rows before binning", rows, 2);
      return this;
    }

    /// How a leaf predicts. The default is [Leaves#ADAPTIVE_NAIVE_BAYES].
    public Builder leaves(Leaves leaves) {
      this.leaves = requireNonNull(leaves);
      return this;
    }

    /// For [Leaves#ADAPTIVE_NAIVE_BAYES]: whether one more naive Bayes model learns all rows, and
    /// predicts in the leaves where it has been right more often than their own. The default is
    /// true; false gives MOA's and River's rule. A tree that was saved without one goes on without,
    /// and one that was saved with it cannot be restored into a tree that has none.
    public Builder treeWideBayes(boolean treeWide) {
      this.treeWideBayes = treeWide;
      return this;
    }

    /// Whether naive Bayes adds one to each category's count. If not, it leaves out a likelihood of
    /// 0, as River does, which favours the class that has never had the value. The default is true.
    public Builder laplaceSmoothing(boolean smoothing) {
      this.laplaceSmoothing = smoothing;
      return this;
    }

    /// Each leaf watches only this many features, drawn at random. The default is all.
    public Builder subspace(int features) {
      this.subspace =
          Checks.between("the features in a subspace", features, 1, schema.featureCount());
      return this;
    }

    /// The memory cap. Beyond it the leaves with the fewest errors drop their statistics and only
    /// follow their targets, and the tree stops growing when its bare nodes take half. The default
    /// is 4 MiB.
    public Builder maxBytes(long bytes) {
      this.maxBytes = Checks.atLeast("the memory cap", bytes, 1);
      return this;
    }

    /// Decides the draws of each [#subspace]. The default is 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// A tree that has learned nothing yet.
    public HoeffdingTree build() {
      HoeffdingSettings settings = settings();
      return new HoeffdingTree(settings, new TreeState(settings));
    }

    HoeffdingSettings settings() {
      if (regression && !schema.classNames().isEmpty()) {
        throw new IllegalArgumentException("the schema names classes, and a regression has none");
      }
      if (linearLeaves && !regression) {
        throw new IllegalArgumentException("linear leaves are for a regression only");
      }
      return new HoeffdingSettings(
          schema,
          measure,
          confidence,
          tieThreshold,
          gracePeriod,
          minSamples,
          maxSamples,
          maxDepth,
          numericSplits,
          bins != null ? bins : regression ? 32 : 10,
          rowsBeforeBinning,
          leaves,
          laplaceSmoothing,
          subspace,
          maxBytes,
          seed,
          regression,
          linearLeaves,
          treeWideBayes && !regression && leaves == Leaves.ADAPTIVE_NAIVE_BAYES);
    }
  }
}
