package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.grow.TreeGrower;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.ArrayList;
import java.util.List;

/// The boosting round, whatever holds the rows.
public final class Booster {
  /// Replaces the leaf values that the gradients gave, before the learning rate is applied.
  @FunctionalInterface
  public interface LeafRefit {
    LeafRefit NONE = (unusedTree, unusedRows) -> {};

    void apply(TreeArena tree, int output);
  }

  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final GbdtSettings settings;
  private final LeafRefit refit;
  private final TreeGrower grower;
  private final TreeArena tree = new TreeArena();

  /// No tree changes a margin by more than `maxStep`. The team searches for splits.
  public Booster(
      TrainingBackend backend,
      FeatureBins bins,
      int eraCount,
      GbdtSettings settings,
      double maxStep,
      LeafRefit refit,
      ThreadTeam team) {
    this.backend = backend;
    this.bins = bins;
    this.settings = settings;
    this.refit = refit;
    this.grower =
        new TreeGrower(
            backend, bins, eraCount, settings.growth(), maxStep / settings.learningRate(), team);
  }

  /// Grows one tree for each output, and adds them to the back end's margins. Rounds count from 0.
  ///
  /// @throws DataException if the numbers have overflowed
  public List<GrownTree> round(int round) {
    SamplingRules sampling = settings.sampling();
    float[] extremes = backend.beginRound(sampling.rows(round, settings.learningRate()));
    for (float extreme : extremes) {
      requireFinite(extreme, round);
    }
    List<GrownTree> trees = new ArrayList<>();
    for (int output = 0; output < extremes.length / 2; output++) {
      FixedPoint scale = FixedPoint.covering(extremes[2 * output], extremes[2 * output + 1]);
      int features = bins.features().size();
      grower.grow(
          output,
          scale,
          sampling.features(features, round, output),
          sampling.splitDraw(features, round, output, false),
          tree);
      refit.apply(tree, output);
      for (int node = 0; node < tree.nodeCount(); node++) {
        if (tree.isLeaf(node)) {
          tree.setValue(node, settings.learningRate() * tree.value(node));
          requireFinite((float) tree.value(node), round);
        }
      }
      List<Node> nodes = tree.nodes();
      BinTree binned = bins.tree(output, nodes);
      backend.finishTree(binned);
      trees.add(new GrownTree(nodes, binned));
    }
    return trees;
  }

  private static void requireFinite(float value, int round) {
    if (!Float.isFinite(value)) {
      throw new DataException(
          "training overflowed in round "
              + (round + 1)
              + "; lower the learning rate, add an L2 penalty, or scale the targets down");
    }
  }
}
