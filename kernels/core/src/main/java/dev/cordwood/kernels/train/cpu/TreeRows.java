package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.List;

/// The sampled rows of the tree that is growing, with their gradients, for code that walks the rows
/// of all shards on one thread.
final class TreeRows {
  final List<RowsByNode> shards;
  final int eraCount;
  private final int[] eras;
  private float[] pairs = new float[0];
  private float gradientFactor;
  private float hessianFactor;

  TreeRows(TrainingRows rows, List<RowsByNode> shards) {
    this.shards = shards;
    this.eraCount = rows.eraCount();
    this.eras = rows.eras();
  }

  void beginTree(float[] pairs, FixedPoint scale) {
    this.pairs = pairs;
    this.gradientFactor = scale.gradientFactor();
    this.hessianFactor = scale.hessianFactor();
  }

  int count(int node) {
    int count = 0;
    for (RowsByNode shard : shards) {
      count += shard.end(node) - shard.start(node);
    }
    return count;
  }

  long gradient(int row) {
    return (int) (pairs[2 * row] * gradientFactor);
  }

  long hessian(int row) {
    return (int) (pairs[2 * row + 1] * hessianFactor);
  }

  int era(int row) {
    return eras.length == 0 ? 0 : eras[row];
  }
}
