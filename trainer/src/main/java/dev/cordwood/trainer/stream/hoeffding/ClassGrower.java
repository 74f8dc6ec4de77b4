package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A Hoeffding tree of classes.
///
/// A split throws away its leaf's naive Bayes model, and the new leaves need hundreds of rows to
/// rebuild theirs. So the root's model may live on as the *tree-wide* one: it learns every row, and
/// predicts in each leaf where it has been right more often than the leaf itself.
final class ClassGrower extends HoeffdingGrower<ClassLeaf> {
  /// A tree-wide model never sleeps, so it may start with only this share of the memory cap.
  private static final double TREE_WIDE_SHARE = 0.125;

  private Posterior posterior;
  private @Nullable ClassLeaf treeWide;

  ClassGrower(HoeffdingSettings settings, RowRules rules) {
    super(settings, rules);
    this.posterior = new Posterior(rules.firstClassCount(), settings.laplaceSmoothing());
    plant(TreeArena.ROOT, new ClassLeaf(0, new double[rules.firstClassCount()]));
  }

  @Override
  void read(StateReader in) {
    int classCount = Checks.between("the classes", in.readInt(), 2, RowChecks.MAX_CLASSES);
    posterior = new Posterior(classCount, settings.laplaceSmoothing());
    readTree(in, () -> ClassLeaf.read(in, rules.width(), classCount, this::newStats));
    if (settings.treeWideBayes() && in.readBoolean()) {
      treeWide = ClassLeaf.read(in, rules.width(), classCount, this::newBayesStats);
      allLeaves().forEach(leaf -> leaf.treeWideLead = in.readDouble());
    }
  }

  @Override
  public void write(StateWriter out) {
    out.writeInt(classCount());
    writeTree(out);
    if (settings.treeWideBayes()) {
      out.writeBoolean(treeWide != null);
    }
    if (treeWide != null) {
      treeWide.write(out);
      allLeaves().forEach(leaf -> out.writeDouble(leaf.treeWideLead));
    }
  }

  @Override
  public int classCount() {
    return posterior.classCount();
  }

  @Override
  public double predict(double[] row) {
    return Link.argmax(probabilities(row));
  }

  @Override
  public double[] probabilities(double[] row) {
    ClassLeaf leaf = leaf(tree.leafOf(row));
    ClassLeaf model = treeWide != null && leaf.treeWideLead > 0 ? treeWide : leaf;
    return model.usesBayes(settings.leaves())
        ? posterior.probabilities(model, row)
        : posterior.shares(model);
  }

  @Override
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

  @Override
  double summaryOf(ClassLeaf leaf) {
    return Arrays.stream(posterior.shares(leaf)).max().orElseThrow();
  }

  @Override
  double absorb(ClassLeaf leaf, double[] row, double target, double weight, boolean isNew) {
    int label = (int) target;
    posterior.makeRoomFor(label);
    int predicted = leaf.test(row, label, weight, settings, posterior);
    if (treeWide != null && isNew) {
      int wide = treeWide.test(row, label, weight, settings, posterior);
      int own = predicted;
      predicted = leaf.treeWideLead > 0 ? wide : own;
      leaf.treeWideLead += (wide == label ? weight : 0) - (own == label ? weight : 0);
      long grown = treeWide.learn(row, label, weight);
      noteGrowth(grown, grown);
    }
    posterior.forget();
    long bareBefore = leaf.bareBytes();
    long grown = leaf.learn(row, label, weight);
    noteGrowth(grown, leaf.bareBytes() - bareBefore);
    return predicted;
  }

  @Override
  boolean trySplit(int node, ClassLeaf leaf, boolean mustBeSure) {
    double weight = leaf.weight();
    double bound = settings.measure().maxGain(leaf.classesSeen()) * hoeffdingBound(weight);
    Leaf.BestSplit<ClassSplit> best = leaf.bestSplit(settings.measure(), classCount());
    if (best == null
        || (mustBeSure
            && !isOverdue(bound, weight)
            && !(best.split().merit() - best.runnerUp() > bound))) {
      return false;
    }
    split(node, leaf, best);
    return true;
  }

  @Override
  void wake(ClassLeaf leaf, int[] features) {
    leaf.wake(features, this::newStats);
  }

  private void split(int node, ClassLeaf parent, Leaf.BestSplit<ClassSplit> best) {
    uproot(node);
    int[] children = best.split().applyTo(tree, node, best.feature(), rules.schema.absentValue());
    for (int branch = 0; branch < children.length; branch++) {
      double[] inherited = best.split().branches()[branch];
      // A branch that no row has taken starts with its parent's opinion, at the weight of one row.
      ClassLeaf child =
          new ClassLeaf(
              parent.depth + 1,
              ClassWeights.sum(inherited) > 0
                  ? inherited
                  : parent.shares(new double[classCount()]));
      plant(children[branch], child);
    }
    if (node == TreeArena.ROOT && settings.treeWideBayes()) {
      keepTreeWide(parent);
    }
  }

  private void keepTreeWide(ClassLeaf root) {
    root.keepOnlyBayesStats();
    long size = root.bareBytes() + root.statsBytes();
    if ((double) size <= TREE_WIDE_SHARE * (double) settings.maxBytes()) {
      treeWide = root;
      noteGrowth(size, size);
    }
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

  private FeatureStats newBayesStats(int feature) {
    return newStats(feature).forBayes();
  }
}
