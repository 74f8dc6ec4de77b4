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
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Sets each leaf to a quantile of its rows' residuals, which minimises their pinball loss.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record QuantileLeaves(BinnedRows rows, Labels labels, TrainingBackend backend, double[] quantiles)
    implements Booster.LeafRefit {
  static Booster.LeafRefit forLoss(RunData data, TrainingBackend backend) {
    double[] quantiles = data.loss().leafQuantiles();
    return quantiles.length == 0
        ? Booster.LeafRefit.NONE
        : new QuantileLeaves(data.rows(), data.trainingLabels(), backend, quantiles);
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
    IntToDoubleFunction residual =
        row -> labels.target(row, output) - margins[row * quantiles.length + output];
    for (int node = 0; node < tree.nodeCount(); node++) {
      if (tree.isLeaf(node)) {
        tree.setValue(
            node,
            WeightedQuantile.of(
                rowsByNode.get(node).build().toArray(), residual, labels, quantiles[output]));
      }
    }
  }
}
