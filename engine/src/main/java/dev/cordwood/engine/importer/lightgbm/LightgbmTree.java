package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/// One `Tree=` block. Splits keep their numbers, and leaf `i` is node `splitCount + i`.
final class LightgbmTree {
  private static final int CATEGORICAL = 1;
  private static final int DEFAULT_LEFT = 2;
  private static final int MISSING_NONE = 0;
  private static final int MISSING_ZERO = 1;
  private static final int MISSING_NAN = 2;

  private final int splitCount;
  private final int[] columns;
  private final double[] thresholds;
  private final int[] decisions;
  private final int[] lefts;
  private final int[] rights;
  private final double[] gains;
  private final double[] splitCovers;
  private final double[] leafCovers;
  private final List<double[]> sets;
  private final Node.Body[] leaves;

  LightgbmTree(Block block) {
    int leafCount =
        Limits.check(block.integer("num_leaves"), Limits.MAX_TREE_NODES / 2, "leaves in one tree");
    if (leafCount == 0) {
      throw Refusal.damaged("it has no leaves");
    }
    splitCount = leafCount - 1;
    leaves = leaves(block, leafCount);
    columns = block.integers("split_feature", splitCount);
    thresholds = block.numbers("threshold", splitCount);
    decisions = block.integers("decision_type", splitCount);
    lefts = block.integers("left_child", splitCount);
    rights = block.integers("right_child", splitCount);
    gains = block.statistics("split_gain", splitCount);
    splitCovers = block.statistics("internal_count", splitCount);
    leafCovers = block.statistics("leaf_count", leafCount);
    sets = sets(block);
  }

  int nodeCount() {
    return splitCount + leaves.length;
  }

  boolean hasCategories() {
    return !sets.isEmpty();
  }

  Node node(int id) {
    if (id >= splitCount) {
      int leaf = id - splitCount;
      return new Node(leaves[leaf], leaf, (float) leafCovers[leaf], 0);
    }
    Node.Split split = (decisions[id] & CATEGORICAL) != 0 ? categorySplit(id) : numericSplit(id);
    return new Node(split, id, (float) splitCovers[id], (float) gains[id]);
  }

  private Node.Split numericSplit(int id) {
    int missing = decisions[id] >> 2;
    if (missing != MISSING_NONE && missing != MISSING_ZERO && missing != MISSING_NAN) {
      throw Refusal.unsupported("decision_type " + decisions[id] + " is not supported");
    }
    boolean defaultLeft = (decisions[id] & DEFAULT_LEFT) != 0;
    return numericSplit(
        columns[id], thresholds[id], missing, defaultLeft, child(lefts[id]), child(rights[id]));
  }

  /// Without a missing type, NaN is compared as 0.
  static Node.Split numericSplit(
      int column, double threshold, int missingType, boolean defaultLeft, int left, int right) {
    return new Node.NumericSplit(
        column,
        outsideZeroBand(threshold),
        missingType == MISSING_NONE ? threshold >= 0 : defaultLeft,
        missingType == MISSING_ZERO,
        left,
        right);
  }

  /// LightGBM flushes tiny inputs to 0 before any tree sees them. Moving a threshold to the edge of
  /// that band sends them the same way, with no work for each row.
  private static double outsideZeroBand(double threshold) {
    double band = PackedNode.ZERO_BAND;
    if (Math.abs(threshold) <= band) {
      return threshold < 0 ? Math.nextDown(-band) : band;
    }
    return threshold;
  }

  /// NaN goes right, whatever the default bit says.
  private Node.Split categorySplit(int id) {
    int set = (int) thresholds[id];
    if (set != thresholds[id] || set < 0 || set >= sets.size()) {
      throw Refusal.damaged("category set " + thresholds[id] + " is out of range");
    }
    return new Node.CategorySplit(
        columns[id], sets.get(set), false, child(lefts[id]), child(rights[id]));
  }

  private int child(int reference) {
    if (reference >= splitCount || ~reference >= leaves.length) {
      throw Refusal.damaged(
          "child " + reference + " is out of range for a tree of " + leaves.length + " leaves");
    }
    return reference >= 0 ? reference : splitCount + ~reference;
  }

  private static Node.Body[] leaves(Block block, int leafCount) {
    double[] values = block.numbers("leaf_value", leafCount);
    Node.Body[] leaves = new Node.Body[leafCount];
    if (block.integer("is_linear", 0) == 0) {
      Arrays.setAll(leaves, leaf -> new Node.Leaf((float) values[leaf]));
      return leaves;
    }
    double[] constants = block.numbers("leaf_const", leafCount);
    int[] sizes = block.integers("num_features", leafCount);
    long terms =
        Arrays.stream(sizes).mapToLong(size -> Limits.check(size, Limits.MAX_NODES, "terms")).sum();
    int[] columns = block.integers("leaf_features", terms);
    double[] weights = block.numbers("leaf_coeff", terms);
    for (int leaf = 0, start = 0; leaf < leafCount; start += sizes[leaf++]) {
      leaves[leaf] =
          sizes[leaf] == 0
              ? new Node.Leaf((float) constants[leaf])
              : new Node.LinearLeaf(
                  (float) values[leaf],
                  constants[leaf],
                  Arrays.copyOfRange(columns, start, start + sizes[leaf]),
                  Arrays.copyOfRange(weights, start, start + sizes[leaf]));
    }
    return leaves;
  }

  /// Each set is a run of 32-bit words with one bit for each code.
  private static List<double[]> sets(Block block) {
    int count = Limits.check(block.integer("num_cat", 0), Limits.MAX_TREE_NODES, "category sets");
    List<double[]> sets = new ArrayList<>();
    if (count > 0) {
      int[] bounds = block.integers("cat_boundaries", count + 1L);
      double[] words = block.numbers("cat_threshold", bounds[count]);
      for (int set = 0; set < count; set++) {
        if (bounds[set] < 0 || bounds[set] > bounds[set + 1] || bounds[set + 1] > words.length) {
          throw Refusal.damaged("cat_boundaries is out of order");
        }
        DoubleStream.Builder members = DoubleStream.builder();
        for (int at = bounds[set]; at < bounds[set + 1]; at++) {
          long word = (long) words[at];
          if (word != words[at] || word >>> Integer.SIZE != 0) {
            throw Refusal.damaged("cat_threshold holds " + words[at] + ", which is no 32-bit word");
          }
          for (; word != 0; word &= word - 1) {
            members.add((at - bounds[set]) * 32.0 + Long.numberOfTrailingZeros(word));
          }
        }
        sets.add(members.build().toArray());
      }
    }
    return sets;
  }
}
