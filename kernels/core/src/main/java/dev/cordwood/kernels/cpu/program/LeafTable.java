package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.function.IntPredicate;

/// What the leaves of each tree hold, by the number that its kernel finds: the leaf's place from
/// the left, or its [LeafPath].
public final class LeafTable {
  /// The most leaves that a byte can number.
  public static final int BYTE_LEAVES = 256;

  public final PackedForest forest;

  /// Float bits: for each tree, one run of leaves for each output that it adds to.
  public final int[] values;

  private final int[] valueStarts;
  private final int[] nodes;
  private final int[] nodeStarts;
  private final int[] firstOutputs;
  private final int[] endOutputs;
  private final int[] runs;
  private final boolean[] linear;

  LeafTable(PackedForest forest, List<TreeShape> shapes, IntPredicate isByPath) {
    int trees = shapes.size();
    this.forest = forest;
    valueStarts = new int[trees + 1];
    nodeStarts = new int[trees + 1];
    firstOutputs = new int[trees];
    endOutputs = new int[trees];
    runs = new int[trees];
    linear = new boolean[trees];
    for (int tree = 0; tree < trees; tree++) {
      int leaves =
          isByPath.test(tree) ? 1 << shapes.get(tree).height() : shapes.get(tree).leafCount();
      firstOutputs[tree] = forest.firstOutput(tree);
      endOutputs[tree] = forest.endOutput(tree);
      int width = endOutputs[tree] - firstOutputs[tree];
      runs[tree] = forest.arithmetic().runOf(forest.round(tree));
      nodeStarts[tree + 1] = nodeStarts[tree] + leaves;
      valueStarts[tree + 1] = Math.toIntExact(valueStarts[tree] + (long) leaves * width);
    }
    nodes = new int[nodeStarts[trees]];
    values = new int[valueStarts[trees] + VectorSupport.PADDING];
    for (int tree = 0; tree < trees; tree++) {
      TreeShape shape = shapes.get(tree);
      if (isByPath.test(tree)) {
        for (int path = 0; path < leafCount(tree); path++) {
          copy(tree, path, shape.node(LeafPath.follow(shape, path, shape.height())));
        }
      } else {
        for (int at = 0; at < shape.size(); at++) {
          if (shape.isLeaf(at)) {
            copy(tree, shape.firstLeaf(at), shape.node(at));
          }
        }
      }
    }
  }

  private void copy(int tree, int leaf, int node) {
    nodes[nodeStarts[tree] + leaf] = node;
    linear[tree] |= PackedNode.has(PackedNode.tag(forest.nodes(), node), PackedNode.LINEAR);
    for (int output = firstOutput(tree); output < endOutput(tree); output++) {
      values[valueStart(tree, output) + leaf] =
          Float.floatToRawIntBits(forest.constantValue(tree, node, output));
    }
  }

  public int treeCount() {
    return runs.length;
  }

  public int leafCount(int tree) {
    return nodeStarts[tree + 1] - nodeStarts[tree];
  }

  public int firstOutput(int tree) {
    return firstOutputs[tree];
  }

  public int endOutput(int tree) {
    return endOutputs[tree];
  }

  /// See `Arithmetic.runOf`.
  public int run(int tree) {
    return runs[tree];
  }

  /// Whether the tree's values depend on the row, so that [#values] does not serve.
  public boolean isLinear(int tree) {
    return linear[tree];
  }

  public int valueStart(int tree, int output) {
    return valueStarts[tree] + (output - firstOutputs[tree]) * leafCount(tree);
  }

  public int node(int tree, int leaf) {
    return nodes[nodeStarts[tree] + leaf];
  }
}
