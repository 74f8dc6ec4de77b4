package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.TreeShape;

/// Trees of any shape whose splits are all numeric, such as LightGBM's or a random forest's.
///
/// A node is 8 bytes, read in one load: a test, and the place of its left child, which the right
/// one follows. A leaf has its number and a 0. Nodes are breadth-first, so the rows of a warp share
/// cache lines near the root.
public record NumericTrees() implements TreeKernel {
  @Override
  public String name() {
    return "numeric";
  }

  @Override
  public boolean accepts(ShapedTree tree) {
    return tree.isNumeric;
  }

  @Override
  public long cost(ShapedTree tree) {
    return 30 + 15L * tree.shape.height();
  }

  @Override
  public Entry compile(ShapedTree tree, RankedCode code) {
    TreeShape shape = tree.shape;
    Entry entry = code.reserve(shape.height(), 2 * shape.size(), shape.leafCount());
    for (int at = 0; at < shape.size(); at++) {
      int word = entry.root() + 2 * at;
      if (shape.isLeaf(at)) {
        code.setWord(word, shape.firstLeaf(at));
        code.setLeaf(entry.firstLeaf() + shape.firstLeaf(at), tree, at);
      } else {
        code.setTest(word, tree, at);
        code.setWord(word + 1, shape.left(at));
      }
    }
    return entry;
  }
}
