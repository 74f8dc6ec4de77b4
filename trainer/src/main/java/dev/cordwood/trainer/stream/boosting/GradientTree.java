package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.stream.common.FadingMean;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.stream.common.Subspaces;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// One growing tree of a `StreamingBooster`.
///
/// A leaf has two Newton steps, from a long and a short memory of its rows. Its value mixes them,
/// in the proportion that would have predicted best of late. So the tree is steady while the stream
/// is, and quick while it drifts.
public final class GradientTree {
  /// A search that has found nothing in this many of the tree's rows starts over, with new bins, or
  /// makes way for another leaf's.
  private static final int TRIAL_LEASE = 1 << 15;

  private static final int LEASE_CHECK_ROWS = 1 << 12;

  /// Each tree looks for splits in its own sample of the rows. That halves the work, and makes the
  /// trees' thresholds differ, so that their sum is smoother.
  private static final double SEARCH_SHARE = 0.5;

  private static final double MIX_KEEP = FadingMean.keepFor(1000);

  // A node's fading sums: a gradient and a hessian for each memory, and the long memory's weight.
  private static final int LONG = 0;
  private static final int SHORT = 2;
  private static final int WEIGHT = 4;
  private static final int FIELDS = 5;

  private final TreeSettings treeSettings;
  private final long key;
  private final int[] features;

  // The regression of what the long memory misses on what the short one would add.
  private final FadingMean covariance = new FadingMean();
  private final FadingMean variance = new FadingMean();
  private double mix;

  private TreeArena tree = new TreeArena();
  private double[] sums = new double[FIELDS];
  private @Nullable SplitTrial[] trials = new SplitTrial[1];
  private int trialCount;
  private long rowCount;

  /// `key` decides its features, and the rows from which it looks for splits.
  GradientTree(TreeSettings treeSettings, long key) {
    this.treeSettings = treeSettings;
    this.key = key;
    this.features =
        Subspaces.draw(
            treeSettings.categorical.length, treeSettings.settings.featuresPerTree(), ~key);
  }

  static GradientTree read(StateReader in, TreeSettings treeSettings) {
    GradientTree read = new GradientTree(treeSettings, in.readLong());
    read.rowCount = in.readLong();
    read.covariance.read(in);
    read.variance.read(in);
    read.mix = in.readDouble();
    read.tree = TreeArena.readSplits(in, treeSettings.categorical.length);
    read.sums = in.readDoubles(FIELDS * read.tree.nodeCount());
    read.trials = new SplitTrial[read.tree.nodeCount()];
    for (int node = 0; node < read.trials.length; node++) {
      if (in.readBoolean()) {
        read.trials[node] = SplitTrial.read(in, read.features.length);
        read.trialCount++;
      }
    }
    return read;
  }

  void write(StateWriter out) {
    out.writeLong(key);
    out.writeLong(rowCount);
    covariance.write(out);
    variance.write(out);
    out.writeDouble(mix);
    tree.writeSplits(out);
    out.writeDoubles(Arrays.copyOf(sums, FIELDS * tree.nodeCount()));
    for (int node = 0; node < tree.nodeCount(); node++) {
      SplitTrial trial = trials[node];
      out.writeBoolean(trial != null);
      if (trial != null) {
        trial.write(out);
      }
    }
  }

  long rowCount() {
    return rowCount;
  }

  int leafOf(double[] row) {
    return tree.leafOf(row);
  }

  /// Before the learning rate.
  double value(int leaf) {
    double steady = step(FIELDS * leaf + LONG);
    return steady + mix * (step(FIELDS * leaf + SHORT) - steady);
  }

  /// The derivatives have been multiplied by the weight.
  void learn(int leaf, double[] row, double gradient, double hessian, double weight) {
    int at = FIELDS * leaf;
    double steady = step(at + LONG);
    double extra = step(at + SHORT) - steady;
    covariance.add(-(gradient + hessian * steady) * extra, MIX_KEEP);
    variance.add(hessian * extra * extra, MIX_KEEP);
    mix = covariance.mean() <= 0 ? 0 : Math.min(1, covariance.mean() / variance.mean());

    remember(at + LONG, treeSettings.longKeep, gradient, hessian);
    remember(at + SHORT, treeSettings.shortKeep, gradient, hessian);
    sums[at + WEIGHT] = treeSettings.longKeep * sums[at + WEIGHT] + weight;
    if (maySplit(leaf) && Draws.unit(key, rowCount) < SEARCH_SHARE) {
      search(leaf, row, gradient, hessian);
    }
    if (++rowCount % LEASE_CHECK_ROWS == 0) {
      endOldTrials();
    }
  }

  void addTo(SnapshotBuilder forest, int output, int round, double rate) {
    forest.add(
        output,
        round,
        tree,
        leaf ->
            new Node(new Node.Leaf((float) (rate * value(leaf))), leaf, (float) weight(leaf), 0));
  }

  public TreeLearner.Shape shape(double rate) {
    return SnapshotBuilder.shapeOf(tree, leaf -> rate * value(leaf), rowCount);
  }

  IntStream leaves() {
    return IntStream.range(0, tree.nodeCount()).filter(tree::isLeaf);
  }

  double weight(int leaf) {
    return sums[FIELDS * leaf + WEIGHT];
  }

  /// The share of a leaf's value that the penalty leaves it.
  double keptShare(int leaf) {
    double hessian = sums[FIELDS * leaf + LONG + 1];
    return hessian > 0 ? hessian / (hessian + treeSettings.l2) : 0;
  }

  boolean maySplit(int leaf) {
    return tree.depth(leaf) < treeSettings.maxDepth;
  }

  private double step(int at) {
    double curvature = sums[at + 1] + treeSettings.l2;
    return curvature > 0 ? treeSettings.loss.bound(-sums[at] / curvature) : 0;
  }

  private void remember(int at, double keep, double gradient, double hessian) {
    sums[at] = keep * sums[at] + gradient;
    sums[at + 1] = keep * sums[at + 1] + hessian;
  }

  private void search(int leaf, double[] row, double gradient, double hessian) {
    SplitTrial trial = trials[leaf];
    if (trial == null) {
      if (trialCount >= treeSettings.trialsPerTree) {
        return;
      }
      trial = new SplitTrial(features.length, rowCount);
      trials[leaf] = trial;
      trialCount++;
    }
    if (trial.add(row, features, treeSettings, gradient, hessian)
            % treeSettings.settings.gracePeriod()
        == 0) {
      SplitTrial.Verdict verdict = trial.judge(features, treeSettings);
      if (verdict != null) {
        endTrial(leaf);
        split(leaf, verdict);
      }
    }
  }

  private void split(int leaf, SplitTrial.Verdict verdict) {
    GradientBins.Cut cut = verdict.cut();
    int left =
        cut.codes().length > 0
            ? tree.splitByCategory(leaf, verdict.feature(), cut.codes(), cut.gain())
            : tree.split(
                leaf, verdict.feature(), cut.threshold(), cut.missingGoesLeft(), cut.gain());
    if (trials.length < tree.nodeCount()) {
      trials = Arrays.copyOf(trials, 2 * tree.nodeCount());
      sums = Arrays.copyOf(sums, FIELDS * trials.length);
    }
    seed(left, leaf, cut.gradient(), cut.hessian(), verdict.hessian());
    seed(
        left + 1,
        leaf,
        verdict.gradient() - cut.gradient(),
        verdict.hessian() - cut.hessian(),
        verdict.hessian());
  }

  /// A child starts from its side of the search, at no more weight than its parent's memories had.
  private void seed(int child, int parent, double gradient, double hessian, double searched) {
    for (int memory : new int[] {LONG, SHORT}) {
      double scale = Math.min(1, sums[FIELDS * parent + memory + 1] / searched);
      sums[FIELDS * child + memory] = scale * gradient;
      sums[FIELDS * child + memory + 1] = scale * hessian;
    }
    sums[FIELDS * child + WEIGHT] = weight(parent) * hessian / searched;
  }

  private void endOldTrials() {
    for (int node = 0; node < tree.nodeCount(); node++) {
      SplitTrial trial = trials[node];
      if (trial != null && rowCount - trial.start >= TRIAL_LEASE) {
        endTrial(node);
      }
    }
  }

  private void endTrial(int leaf) {
    trials[leaf] = null;
    trialCount--;
  }
}
