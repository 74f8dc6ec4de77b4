package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;

/// What the leaves of each tree hold, by leaf number.
final class Leaves {
  final PackedForest forest;

  /// Float bits: for each tree, one run of leaves for each output that it adds to.
  final int[] values;

  private final int[] valueStarts;
  private final int[] nodes;
  private final int[] nodeStarts;
  private final int[] firstOutputs;
  private final int[] endOutputs;
  private final int[] runs;
  private final boolean[] linear;

  Leaves(PackedForest forest, List<TreeShape> shapes) {
    int trees = shapes.size();
    this.forest = forest;
    valueStarts = new int[trees + 1];
    nodeStarts = new int[trees + 1];
    firstOutputs = new int[trees];
    endOutputs = new int[trees];
    runs = new int[trees];
    linear = new boolean[trees];
    for (int tree = 0; tree < trees; tree++) {

      int leaves = shapes.get(tree).leafCount();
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
      copy(tree, shapes.get(tree));
    }
  }

  private void copy(int tree, TreeShape shape) {

    for (int at = 0; at < shape.size(); at++) {
      if (shape.isLeaf(at)) {
        int node = shape.node(at);
        int leaf = shape.firstLeaf(at);
        nodes[nodeStarts[tree] + leaf] = node;
        linear[tree] |= PackedNode.has(PackedNode.tag(forest.nodes(), node), PackedNode.LINEAR);
        for (int output = firstOutput(tree); output < endOutput(tree); output++) {
          float value = forest.constantValue(tree, node, output);
          values[valueStart(tree, output) + leaf] = Float.floatToRawIntBits(value);
        }
      }
    }
  }

  int treeCount() {
    return runs.length;
  }

  int leafCount(int tree) {
    return nodeStarts[tree + 1] - nodeStarts[tree];
  }

  int firstOutput(int tree) {
    return firstOutputs[tree];
  }

  int endOutput(int tree) {
    return endOutputs[tree];
  }

  /// See [Arithmetic#runOf].
  int run(int tree) {
    return runs[tree];
  }

  /// Whether the tree's values depend on the row, so that [#values] does not serve.
  boolean isLinear(int tree) {
    return linear[tree];
  }

  int valueStart(int tree, int output) {
    return valueStarts[tree] + (output - firstOutputs[tree]) * leafCount(tree);
  }

  int node(int tree, int leaf) {
    return nodes[nodeStarts[tree] + leaf];
  }
}
