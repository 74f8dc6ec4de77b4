package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.engine.model.Node;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.tree.TreeArena;
import org.jspecify.annotations.Nullable;

/// A Hoeffding tree of values, after FIMT-DD (Ikonomovska, Gama and Džeroski, 2011). A split's
/// merit is its reduction of variance, which has no fixed range. So the bound applies to the ratio
/// of the second-best feature's merit to the best's, which is from 0 to 1.
final class ValueGrower extends HoeffdingGrower<ValueLeaf> {
  ValueGrower(HoeffdingSettings settings, RowRules rules) {
    super(settings, rules);
    plant(TreeArena.ROOT, new ValueLeaf(0, newModel()));
  }

  @Override
  void read(StateReader in) {
    readTree(in, () -> ValueLeaf.read(in, rules.width(), newModel(), this::newBins));
  }

  @Override
  public void write(StateWriter out) {
    writeTree(out);
  }

  @Override
  public int classCount() {
    return 0;
  }

  @Override
  public double predict(double[] row) {
    return leaf(tree.leafOf(row)).predict(row);
  }

  @Override
  public double[] probabilities(double[] row) {
    throw RowRules.noClasses();
  }

  @Override
  public void addTo(SnapshotBuilder forest, int round, int classCount, double vote) {
    forest.add(
        0,
        round,
        tree,
        node ->
            new Node(
                new Node.Leaf((float) (vote * leaf(node).mean())),
                node,
                (float) leaf(node).weight(),
                0));
  }

  @Override
  double summaryOf(ValueLeaf leaf) {
    return leaf.mean();
  }

  @Override
  double absorb(ValueLeaf leaf, double[] row, double target, double weight, boolean isNew) {
    double predicted = leaf.predict(row);
    noteGrowth(leaf.learn(row, target, weight), 0);
    return predicted;
  }

  @Override
  boolean trySplit(int node, ValueLeaf leaf, boolean mustBeSure) {
    Leaf.BestSplit<ValueSplit> best = leaf.bestSplit();
    if (best == null || (mustBeSure && !isSure(leaf, best))) {
      return false;
    }
    ValueSplit split = best.split();
    uproot(node);
    int left = split.applyTo(tree, node, best.feature());
    plant(left, leaf.child(split, split.left()));
    plant(left + 1, leaf.child(split, split.right()));
    return true;
  }

  @Override
  void wake(ValueLeaf leaf, int[] features) {
    leaf.wake(features, this::newBins);
  }

  /// Noise has a best feature too, so the gain must also be more than a cut of noise would give:
  /// that exceeds `2 ln(1 / risk)` variances with less than the chance `risk`.
  private boolean isSure(ValueLeaf leaf, Leaf.BestSplit<ValueSplit> best) {
    double gain = best.split().gain();
    double bound = hoeffdingBound(leaf.learned);
    return gain > 2 * logRisk * leaf.variance()
        && (best.runnerUp() / gain < 1 - bound || isOverdue(bound, leaf.weight()));
  }

  private TargetBins newBins(int feature) {
    return new TargetBins(rules.categorical[feature], settings.bins(), rules.schema.absentValue());
  }

  private @Nullable LeafModel newModel() {
    return settings.linearLeaves() ? new LeafModel(rules.categorical) : null;
  }
}
