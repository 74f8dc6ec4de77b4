package dev.cordwood.trainer.stream.hoeffding;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.stream.common.DatasetRows;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.stream.common.Subspaces;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One Hoeffding tree: its splits and leaves, when they try to split, and the budget that bounds
/// them. Rows have been checked by the time that they get here.
public abstract sealed class HoeffdingGrower<L extends Leaf> permits ClassGrower, ValueGrower {
  /// The share of the memory cap that a review frees, so that reviews are rare.
  private static final double SLACK = 0.15;

  final HoeffdingSettings settings;
  final RowRules rules;

  /// `ln(1 / risk)`, where the risk is that of a wrong split.
  final double logRisk;

  TreeArena tree = new TreeArena();

  /// By node; null at splits.
  private final List<@Nullable L> leaves = new ArrayList<>();

  private int maxDepth;
  private long rowCount;
  private long draws;
  private long bytes;

  /// The cap, or a little more than the least that the tree can take if that is above it.
  private long reviewAt;

  /// What the tree would take if all leaves slept.
  private long bareBytes;

  HoeffdingGrower(HoeffdingSettings settings, RowRules rules) {
    this.settings = settings;
    this.rules = rules;
    this.logRisk = -StrictMath.log1p(-settings.confidence());
    this.maxDepth = settings.maxDepth();
    this.reviewAt = settings.maxBytes();
  }

  public static HoeffdingGrower<?> create(HoeffdingSettings settings, RowRules rules) {
    return settings.regression()
        ? new ValueGrower(settings, rules)
        : new ClassGrower(settings, rules);
  }

  public static HoeffdingGrower<?> read(
      StateReader in, HoeffdingSettings settings, RowRules rules) {
    HoeffdingGrower<?> grower = create(settings, rules);
    grower.read(in);
    return grower;
  }

  /// Fills a new tree with what [#write] wrote.
  abstract void read(StateReader in);

  public abstract void write(StateWriter out);

  /// 0 for values.
  public abstract int classCount();

  /// The likeliest class, or the value.
  public abstract double predict(double[] row);

  /// The result is overwritten by the next call of any method.
  public abstract double[] probabilities(double[] row);

  /// Adds the tree, with its leaves' class shares or means multiplied by `vote`.
  public abstract void addTo(SnapshotBuilder forest, int round, int classCount, double vote);

  /// A leaf's value in the tree's [#shape].
  abstract double summaryOf(L leaf);

  /// Has a leaf learn a row, and returns what it predicted before. A row that is handed down from a
  /// leaf that has split is not new.
  abstract double absorb(L leaf, double[] row, double target, double weight, boolean isNew);

  /// Returns whether the leaf has split.
  abstract boolean trySplit(int node, L leaf, boolean mustBeSure);

  /// Gives a leaf empty statistics of these features.
  abstract void wake(L leaf, int[] features);

  public long rowCount() {
    return rowCount;
  }

  public long byteSize() {
    return bytes;
  }

  public int maxDepth() {
    return maxDepth;
  }

  public void setMaxDepth(int depth) {
    maxDepth = depth;
  }

  /// Returns what the tree predicted for the row before it learned it.
  public double learn(double[] row, double target, double weight) {
    int node = tree.leafOf(row);
    L leaf = leaf(node);
    double predicted = absorb(leaf, row, target, weight, true);
    rowCount++;
    if (leaf.isAwake() && leaf.takeTurn(settings.gracePeriod()) && maySplit(leaf)) {
      trySplit(node, leaf, true);
    }
    keepToBudget();
    return predicted;
  }

  /// Each leaf sees all of its rows, and takes its best split without waiting to be sure.
  public void learnAtOnce(DatasetRows data) {
    List<Integer> pending =
        IntStream.range(0, data.count()).filter(row -> data.weight(row) > 0).boxed().toList();
    rowCount += pending.size();
    for (boolean isFirstLevel = true; !pending.isEmpty(); isFirstLevel = false) {
      Map<Integer, List<Integer>> byLeaf =
          pending.stream()
              .collect(
                  Collectors.groupingBy(
                      row -> tree.leafOf(data.values(row)), TreeMap::new, Collectors.toList()));
      pending = new ArrayList<>();
      for (Map.Entry<Integer, List<Integer>> entry : byLeaf.entrySet()) {
        L leaf = leaf(entry.getKey());
        if (!isFirstLevel) {
          leaf.forgetInheritance();
        }
        for (int row : entry.getValue()) {
          absorb(leaf, data.values(row), data.target(row), data.weight(row), isFirstLevel);
        }
        if (maySplit(leaf) && trySplit(entry.getKey(), leaf, false)) {
          pending.addAll(entry.getValue());
        }
        keepToBudget();
      }
    }
  }

  public TreeLearner.Shape shape() {
    return SnapshotBuilder.shapeOf(tree, node -> summaryOf(leaf(node)), rowCount);
  }

  final void readTree(StateReader in, Supplier<L> readLeaf) {
    maxDepth = in.readInt();
    rowCount = in.readLong();
    draws = in.readLong();
    bytes = in.readLong();
    bareBytes = in.readLong();
    reviewAt = in.readLong();
    tree = TreeArena.readSplits(in, rules.width());
    leaves.clear();
    for (int node = 0; node < tree.nodeCount(); node++) {
      leaves.add(tree.isLeaf(node) ? readLeaf.get() : null);
    }
  }

  final void writeTree(StateWriter out) {
    out.writeInt(maxDepth);
    out.writeLong(rowCount);
    out.writeLong(draws);
    out.writeLong(bytes);
    out.writeLong(bareBytes);
    out.writeLong(reviewAt);
    tree.writeSplits(out);
    allLeaves().forEach(leaf -> leaf.write(out));
  }

  /// How far the mean of that many values from 0 to 1 may be from its expectation.
  final double hoeffdingBound(double weight) {
    return Math.sqrt(logRisk / (2 * weight));
  }

  /// Whether a leaf should split even if its two best features are tied.
  final boolean isOverdue(double bound, double weight) {
    return bound < settings.tieThreshold()
        || (settings.maxSamples() > 0 && weight > settings.maxSamples());
  }

  /// `bare` is the part of the new bytes that sleep does not free.
  final void noteGrowth(long all, long bare) {
    bytes += all;
    bareBytes += bare;
  }

  /// Splits may take half of the memory, which leaves the rest for statistics.
  private boolean maySplit(L leaf) {
    return leaf.depth < maxDepth
        && leaf.weight() > settings.minSamples()
        && leaf.isMixed()
        && bareBytes < settings.maxBytes() / 2;
  }

  /// Removes a leaf that is about to become a split.
  final void uproot(int node) {
    L leaf = leaf(node);
    noteGrowth(-leaf.bareBytes() - leaf.statsBytes(), -leaf.bareBytes());
    leaves.set(node, null);
  }

  final void plant(int node, L leaf) {
    while (leaves.size() <= node) {
      leaves.add(null);
    }
    leaves.set(node, leaf);
    wake(leaf);
    noteGrowth(leaf.bareBytes() + leaf.statsBytes(), leaf.bareBytes());
  }

  /// Keeps statistics in the most promising leaves only. One whose statistics have outgrown the
  /// room starts them anew, and the first stays awake whatever the cap.
  private void keepToBudget() {
    if (bytes <= reviewAt) {
      return;
    }
    List<L> ranked =
        allLeaves().sorted(Comparator.comparingDouble(Leaf::promise).reversed()).toList();
    long room = (long) ((1 - SLACK) * (double) settings.maxBytes());
    bytes = bareBytes;
    boolean isFull = false;
    for (L leaf : ranked) {
      if (!isFull && (!leaf.isAwake() || bytes + leaf.statsBytes() > room)) {
        wake(leaf);
      }
      isFull |= bytes > bareBytes && bytes + leaf.statsBytes() > room;
      if (isFull) {
        leaf.sleep();
      }
      bytes += leaf.statsBytes();
    }
    reviewAt = Math.max(settings.maxBytes(), (long) ((1 + SLACK) * (double) bytes));
  }

  private void wake(L leaf) {
    wake(
        leaf,
        Subspaces.draw(rules.width(), settings.subspace(), Draws.bits(settings.seed(), draws++)));
  }

  final L leaf(int node) {
    return requireNonNull(leaves.get(node));
  }

  final Stream<L> allLeaves() {
    return IntStream.range(0, tree.nodeCount()).filter(tree::isLeaf).mapToObj(this::leaf);
  }
}
