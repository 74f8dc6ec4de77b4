package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Adds trees to the margins of binned rows, tree by tree.
public final class BinnedScorer {
  private final BinColumns columns;
  private final RowShards shards;
  private final int[][] orders;
  private final RowsByNode[] groups;

  public BinnedScorer(BinMatrix bins, ThreadTeam team) {
    shards = RowShards.of(bins.rowCount(), team);
    columns = new BinColumns(bins, shards);
    orders = new int[shards.count()][];
    groups = new RowsByNode[shards.count()];
    Arrays.setAll(orders, shard -> new int[shards.size(shard)]);
    Arrays.setAll(groups, shard -> new RowsByNode(orders[shard], new int[shards.size(shard)]));
  }

  /// `margins` are row-major, and the sum is in float32.
  public void add(BinTree tree, float[] margins) {
    @Nullable RowTest[] tests = new @Nullable RowTest[tree.nodeCount()];
    for (int node = 0; node < tests.length; node++) {
      BinTest test = tree.tests()[node];
      tests[node] = test == null ? null : columns.prepare(test);
    }
    shards.forEach(
        shard -> {
          shards.list(shard, orders[shard]);
          groups[shard].reset(0, orders[shard].length);
          for (int node = 0; node < tests.length; node++) {
            RowTest test = tests[node];
            if (test != null) {
              groups[shard].split(node, test, tree.lefts()[node]);
            }
          }
          groups[shard].addLeaves(tree, margins, margins.length / shards.rowCount());
        });
  }
}
