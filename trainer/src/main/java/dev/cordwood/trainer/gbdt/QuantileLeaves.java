package dev.cordwood.trainer.gbdt;

import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.WeightedQuantile;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Sets each leaf to a quantile of its rows' residuals, which minimises their pinball loss.
record QuantileLeaves(BinnedRows rows, Labels labels, TrainingBackend backend, double quantile)
    implements Booster.LeafRefit {
  static Booster.LeafRefit forLoss(RunData data, TrainingBackend backend) {
    OptionalDouble quantile = data.loss().leafQuantile();
    return quantile.isEmpty()
        ? Booster.LeafRefit.NONE
        : new QuantileLeaves(data.rows(), data.trainingLabels(), backend, quantile.getAsDouble());
  }

  @Override
  public void apply(TreeArena tree, int output) {
    BinTree binned = rows.bins().tree(output, tree.nodes());
    BinMatrix matrix = rows.matrix();
    List<IntStream.Builder> rowsByNode =
        Stream.generate(IntStream::builder).limit(tree.nodeCount()).toList();
    for (int row = 0; row < labels.rowCount(); row++) {
      rowsByNode.get(binned.leaf(matrix, row)).add(row);
    }
    float[] margins = backend.margins();
    int width = labels.width();
    IntToDoubleFunction residual =
        row -> labels.targets()[row * width + output] - margins[row * width + output];
    for (int node = 0; node < tree.nodeCount(); node++) {
      if (tree.isLeaf(node)) {
        tree.setValue(
            node,
            WeightedQuantile.of(
                rowsByNode.get(node).build().toArray(), residual, labels, quantile));
      }
    }
  }
}
