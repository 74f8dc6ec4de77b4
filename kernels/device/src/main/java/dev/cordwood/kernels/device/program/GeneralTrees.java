package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;

/// Any tree, with category splits and linear leaves too. It has no code of its own, and walks the
/// packed nodes on the rows' values.
public record GeneralTrees() implements TreeKernel {
  private static final int NODE_COST = 64;

  /// Of a term of a linear leaf, or of a step in the search of a set.
  private static final int STEP_COST = 16;

  @Override
  public String name() {
    return "general";
  }

  @Override
  public boolean accepts(ShapedTree tree) {
    return true;
  }

  @Override
  public long cost(ShapedTree tree) {
    TreeShape shape = tree.shape;
    long[] above = new long[shape.size()];
    long most = 0;
    for (int at = 0; at < shape.size(); at++) {
      long cost = above[at] + NODE_COST + (long) STEP_COST * steps(tree, at);
      most = Math.max(most, cost);
      if (!shape.isLeaf(at)) {
        above[shape.left(at)] = cost;
        above[shape.right(at)] = cost;
      }
    }
    return most;
  }

  @Override
  public Entry compile(ShapedTree tree, RankedCode code) {
    return new Entry(tree.forest.root(tree.number), 0, 0);
  }

  private static int steps(ShapedTree tree, int at) {
    PackedForest forest = tree.forest;
    if (PackedNode.has(tree.tag(at), PackedNode.CATEGORICAL)) {
      int set = tree.valueBits(at);
      return Integer.SIZE - Integer.numberOfLeadingZeros(forest.setEnd(set) - forest.setStart(set));
    }
    return PackedNode.has(tree.tag(at), PackedNode.LINEAR)
        ? forest.termEnd(tree.link(at)) - forest.termStart(tree.link(at))
        : 0;
  }
}
