package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.TreeShape;

/// Symmetric (oblivious) trees, such as CatBoost's, which make one test on each level.
///
/// The code is a word for each level, and the answers are the bits of the leaf's number: right,
/// left, right is leaf 101 in binary. No load waits for an answer, and all threads load the same
/// word.
public record SymmetricTrees() implements TreeKernel {
  @Override
  public String name() {
    return "symmetric";
  }

  @Override
  public boolean accepts(ShapedTree tree) {
    TreeShape shape = tree.shape;
    if (!tree.isNumeric || shape.height() > 30 || shape.leafCount() != 1 << shape.height()) {
      return false;
    }
    for (int at = 0; at < shape.splitCount(); at++) {
      int first = firstOn(shape.depth(at));
      if (tree.tag(at) != tree.tag(first) || tree.threshold(at) != tree.threshold(first)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long cost(ShapedTree tree) {
    return 30 + 10L * tree.shape.height();
  }

  @Override
  public Entry compile(ShapedTree tree, RankedCode code) {
    int depth = tree.shape.height();
    Entry entry = code.reserve(depth, depth, tree.shape.leafCount());
    for (int level = 0; level < depth; level++) {
      code.setTest(entry.root() + level, tree, firstOn(level));
    }
    for (int leaf = 0; leaf < tree.shape.leafCount(); leaf++) {
      code.setLeaf(entry.firstLeaf() + leaf, tree, firstOn(depth) + leaf);
    }
    return entry;
  }

  /// The leftmost position on a level of a full tree.
  private static int firstOn(int level) {
    return (1 << level) - 1;
  }
}
