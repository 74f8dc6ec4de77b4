package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;

/// One tree as the kernels study it. Positions are those of its [TreeShape].
public final class ShapedTree {
  final PackedForest forest;
  final int number;
  final TreeShape shape;

  /// Whether ranks decide all splits, and the leaves are constants.
  final boolean isNumeric;

  ShapedTree(PackedForest forest, int number) {
    this.forest = forest;
    this.number = number;
    this.shape = new TreeShape(forest, number);
    int flags = 0;
    for (int at = 0; at < shape.size(); at++) {
      flags |= tag(at);
    }
    this.isNumeric = !PackedNode.has(flags, PackedNode.CATEGORICAL | PackedNode.LINEAR);
  }

  int tag(int at) {
    return PackedNode.tag(forest.nodes(), shape.node(at));
  }

  /// Never -0.0, which cuts where 0 does.
  double threshold(int at) {
    return forest.threshold(shape.node(at)) + 0.0;
  }

  int valueBits(int at) {
    return PackedNode.valueBits(forest.nodes(), shape.node(at));
  }

  int link(int at) {
    return PackedNode.link(forest.nodes(), shape.node(at));
  }
}
