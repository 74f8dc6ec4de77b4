package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import java.util.Arrays;

/// Adds trees to the margins of binned rows, tree by tree.
public final class BinnedScorer {
  private final BinLayout layout;
  private final RowShards shards;
  private final int[][] orders;
  private final RowsByNode[] groups;

  public BinnedScorer(BinMatrix bins, ThreadTeam team) {
    layout = bins.layout();
    shards = RowShards.of(bins.rowCount(), team);
    BinColumns columns = new BinColumns(bins, shards);
    orders = new int[shards.count()][];
    groups = new RowsByNode[shards.count()];
    Arrays.setAll(orders, shard -> new int[shards.size(shard)]);
    Arrays.setAll(
        groups, shard -> new RowsByNode(columns, orders[shard], new int[shards.size(shard)]));
  }

  /// `margins` are row-major, and the sum is in float32.
  public void add(BinTree tree, float[] margins) {
    shards.forEach(
        shard -> {
          shards.list(shard, orders[shard]);
          groups[shard].reset(0, orders[shard].length);
          for (int node = 0; node < tree.nodeCount(); node++) {
            BinTest test = tree.tests()[node];
            if (test != null) {
              groups[shard].split(
                  node, test.feature(), RowsByNode.table(layout, test), tree.lefts()[node]);
            }
          }
          groups[shard].addLeaves(tree, margins, margins.length / shards.rowCount());
        });
  }
}
