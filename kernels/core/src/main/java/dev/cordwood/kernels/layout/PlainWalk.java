package dev.cordwood.kernels.layout;

import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;

/// What a forest means: one row down one tree, straight from the packed nodes. Every kernel must
/// agree with this.
public final class PlainWalk {
  private PlainWalk() {}

  /// The index of the leaf node that the row reaches.
  public static int leaf(PackedForest forest, int tree, Rows rows, int row) {
    MemorySegment nodes = forest.nodes();
    int root = forest.root(tree);
    int block = root;
    int node = root;
    while (true) {
      int tag = PackedNode.tag(nodes, node);
      if (PackedNode.has(tag, PackedNode.LEAF)) {
        return node;
      }
      int link = PackedNode.link(nodes, node);
      if (PackedNode.has(tag, PackedNode.CONTINUATION)) {
        block = root + link;
        node = block;
      } else {
        boolean left = goesLeft(forest, node, input(forest, PackedNode.feature(tag), rows, row));
        node = block + (left ? PackedNode.left(link) : PackedNode.right(link));
      }
    }
  }

  /// The row's value of a feature, in the forest's input precision.
  public static double input(PackedForest forest, int feature, Rows rows, int row) {
    return forest.arithmetic().input(rows.value(row, forest.inputColumn(feature)));
  }

  /// The side that a split sends an [#input] to.
  public static boolean goesLeft(PackedForest forest, int node, double input) {
    int tag = PackedNode.tag(forest.nodes(), node);
    boolean categorical = PackedNode.has(tag, PackedNode.CATEGORICAL);
    double value = categorical ? forest.arithmetic().categories().code(input) : input;
    if (Double.isNaN(value)
        || (PackedNode.has(tag, PackedNode.ZERO_IS_MISSING)
            && Math.abs(value) <= PackedNode.ZERO_BAND)) {
      return PackedNode.has(tag, PackedNode.MISSING_LEFT);
    }
    return categorical
        ? contains(forest, PackedNode.valueBits(forest.nodes(), node), value)
        : value <= forest.threshold(node);
  }

  /// What a leaf of a single-output tree adds for this row.
  public static float leafValue(PackedForest forest, int node, Rows rows, int row) {
    MemorySegment nodes = forest.nodes();
    if (!PackedNode.has(PackedNode.tag(nodes, node), PackedNode.LINEAR)) {
      return PackedNode.value(nodes, node);
    }
    int model = PackedNode.link(nodes, node);
    double sum = 0;
    for (int term = forest.termStart(model), end = forest.termEnd(model); term < end; term++) {
      int feature = forest.termFeature(term);
      double input = feature == PackedForest.CONSTANT_TERM ? 1 : input(forest, feature, rows, row);
      if (Double.isNaN(input)) {
        return PackedNode.value(nodes, node);
      }
      sum += forest.termWeight(term) * input;
    }
    return (float) sum;
  }

  private static boolean contains(PackedForest forest, int set, double code) {
    int low = forest.setStart(set);
    int high = forest.setEnd(set);
    while (low < high) {
      int middle = (low + high) >>> 1;
      double member = forest.setMember(middle);
      if (member == code) {
        return true;
      } else if (member < code) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return false;
  }
}
