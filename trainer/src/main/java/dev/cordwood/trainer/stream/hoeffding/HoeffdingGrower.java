package dev.cordwood.trainer.stream.hoeffding;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.stream.common.DatasetRows;
import dev.cordwood.trainer.stream.common.LearnerState;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.stream.common.Subspaces;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The state of a [HoeffdingTree]: its splits and leaves, the rule that adds to them, and the
/// budget that bounds them. Rows have been checked by the time that they get here.
public final class HoeffdingGrower implements LearnerState {
  /// The share of the memory cap that a review frees, so that reviews are rare.
  private static final double SLACK = 0.15;

  private final HoeffdingSettings settings;
  private final RowRules rules;
  private final double logRisk;

  private TreeArena tree = new TreeArena();

  /// By node; null at splits.
  private final List<@Nullable ClassLeaf> leaves = new ArrayList<>();

  private double[] scores;
  private int maxDepth;
  private long rowCount;
  private long draws;
  private long bytes;

  /// The cap, or a little more than the least that the tree can take if that is above it.
  private long reviewAt;

  /// What the leaves would take if all slept.
  private long bareBytes;

  public HoeffdingGrower(HoeffdingSettings settings, RowRules rules) {
    this.settings = settings;
    this.rules = rules;
    this.logRisk = -StrictMath.log1p(-settings.confidence());
    this.scores = new double[rules.firstClassCount()];
    this.maxDepth = settings.maxDepth();
    this.reviewAt = settings.maxBytes();
    plant(TreeArena.ROOT, new ClassLeaf(0, new double[scores.length]));
  }

  public static HoeffdingGrower read(StateReader in, HoeffdingSettings settings, RowRules rules) {
    HoeffdingGrower grower = new HoeffdingGrower(settings, rules);
    int classCount = Checks.between("the classes", in.readInt(), 2, RowChecks.MAX_CLASSES);
    grower.scores = new double[classCount];
    grower.maxDepth = in.readInt();
    grower.rowCount = in.readLong();
    grower.draws = in.readLong();
    grower.bytes = in.readLong();
    grower.bareBytes = in.readLong();
    grower.reviewAt = in.readLong();
    grower.tree = TreeArena.readSplits(in, rules.width());
    grower.leaves.clear();
    for (int node = 0; node < grower.tree.nodeCount(); node++) {
      grower.leaves.add(
          grower.tree.isLeaf(node)
              ? ClassLeaf.read(in, rules.width(), classCount, grower::newStats)
              : null);
    }
    return grower;
  }

  @Override
  public void write(StateWriter out) {
    out.writeInt(classCount());
    out.writeInt(maxDepth);
    out.writeLong(rowCount);
    out.writeLong(draws);
    out.writeLong(bytes);
    out.writeLong(bareBytes);
    out.writeLong(reviewAt);
    tree.writeSplits(out);
    allLeaves().forEach(leaf -> leaf.write(out));
  }

  public int classCount() {
    return scores.length;
  }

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

  /// The result is overwritten by the next call of any method.
  public double[] probabilities(double[] row) {
    return leaf(tree.leafOf(row)).probabilities(row, settings, scores);
  }

  /// Returns the class that the tree predicted for the row before it learned it.
  public int learn(double[] row, int label, double weight) {
    int node = tree.leafOf(row);
    ClassLeaf leaf = leaf(node);
    int predicted = absorb(leaf, row, label, weight);
    rowCount++;
    if (leaf.isAwake() && leaf.takeTurn(settings.gracePeriod()) && maySplit(leaf)) {
      splitIfSure(node, leaf);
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
        ClassLeaf leaf = leaf(entry.getKey());
        if (!isFirstLevel) {
          leaf.forgetInheritance();
        }
        for (int row : entry.getValue()) {
          absorb(leaf, data.values(row), (int) data.target(row), data.weight(row));
        }
        ClassLeaf.Contest contest =
            maySplit(leaf) ? leaf.contest(settings.measure(), classCount()) : null;
        if (contest != null) {
          split(entry.getKey(), leaf, contest);
          pending.addAll(entry.getValue());
        }
        keepToBudget();
      }
    }
  }

  /// Adds the tree, with its leaves' class shares multiplied by `vote`.
  public void addTo(SnapshotBuilder forest, int round, int classCount, double vote) {
    forest.add(
        classCount == 2 ? 0 : PackedForest.ALL_OUTPUTS,
        round,
        tree,
        node -> {
          double[] shares = leaf(node).shares(new double[classCount()]);
          float[] votes = new float[classCount];
          for (int label = 0; label < shares.length; label++) {
            votes[label] = (float) (vote * shares[label]);
          }
          Node.Body body = classCount == 2 ? new Node.Leaf(votes[1]) : new Node.VectorLeaf(votes);
          return new Node(body, node, (float) leaf(node).weight(), 0);
        });
  }

  public TreeLearner.Shape shape() {
    return SnapshotBuilder.shapeOf(
        tree, node -> Arrays.stream(leaf(node).shares(scores)).max().orElseThrow(), rowCount);
  }

  private int absorb(ClassLeaf leaf, double[] row, int label, double weight) {
    if (label >= scores.length) {
      scores = new double[label + 1];
    }
    int predicted = leaf.test(row, label, weight, settings, scores);
    bareBytes -= leaf.bareBytes();
    bytes += leaf.learn(row, label, weight);
    bareBytes += leaf.bareBytes();
    return predicted;
  }

  /// Splits may take half of the memory, which leaves the rest for statistics.
  private boolean maySplit(ClassLeaf leaf) {
    return leaf.depth < maxDepth
        && leaf.weight() > settings.minSamples()
        && leaf.classesSeen() > 1
        && bareBytes < settings.maxBytes() / 2;
  }

  private void splitIfSure(int node, ClassLeaf leaf) {
    double weight = leaf.weight();
    double bound =
        settings.measure().maxGain(leaf.classesSeen()) * Math.sqrt(logRisk / (2 * weight));
    boolean isOverdue =
        bound < settings.tieThreshold()
            || (settings.maxSamples() > 0 && weight > settings.maxSamples());
    ClassLeaf.Contest contest = leaf.contest(settings.measure(), classCount());
    if (contest != null && (isOverdue || contest.best().merit() - contest.runnerUp() > bound)) {
      split(node, leaf, contest);
    }
  }

  private void split(int node, ClassLeaf parent, ClassLeaf.Contest contest) {
    bytes -= parent.bareBytes() + parent.statsBytes();
    bareBytes -= parent.bareBytes();
    leaves.set(node, null);
    int[] children =
        contest.best().applyTo(tree, node, contest.feature(), rules.schema.absentValue());
    for (int branch = 0; branch < children.length; branch++) {
      double[] inherited = contest.best().branches()[branch];
      // A branch that no row has taken starts with its parent's opinion, at the weight of one row.
      plant(
          children[branch],
          new ClassLeaf(
              parent.depth + 1,
              ClassWeights.sum(inherited) > 0
                  ? inherited
                  : parent.shares(new double[classCount()])));
    }
  }

  private void plant(int node, ClassLeaf leaf) {
    while (leaves.size() <= node) {
      leaves.add(null);
    }
    leaves.set(node, leaf);
    wake(leaf);
    bytes += leaf.bareBytes() + leaf.statsBytes();
    bareBytes += leaf.bareBytes();
  }

  /// Keeps statistics in the most promising leaves only. One whose statistics have outgrown the
  /// room starts them anew, and the first stays awake whatever the cap.
  private void keepToBudget() {
    if (bytes <= reviewAt) {
      return;
    }
    List<ClassLeaf> ranked =
        allLeaves().sorted(Comparator.comparingDouble(ClassLeaf::promise).reversed()).toList();
    long room = (long) ((1 - SLACK) * (double) settings.maxBytes());
    bytes = bareBytes;
    boolean isFull = false;
    for (ClassLeaf leaf : ranked) {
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

  private void wake(ClassLeaf leaf) {
    leaf.wake(
        Subspaces.draw(rules.width(), settings.subspace(), Draws.bits(settings.seed(), draws++)),
        this::newStats);
  }

  private FeatureStats newStats(int feature) {
    if (rules.categorical[feature]) {
      return new CategoryStats();
    }
    return switch (settings.numericSplits()) {
      case GAUSSIAN -> new GaussianStats();
      case EXACT -> new ValueStats();
      case BINNED -> new BinStats(settings.bins(), settings.rowsBeforeBinning());
    };
  }

  private ClassLeaf leaf(int node) {
    return requireNonNull(leaves.get(node));
  }

  private Stream<ClassLeaf> allLeaves() {
    return IntStream.range(0, tree.nodeCount()).filter(tree::isLeaf).mapToObj(this::leaf);
  }
}
