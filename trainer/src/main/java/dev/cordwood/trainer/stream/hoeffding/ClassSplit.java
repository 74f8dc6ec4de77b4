package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A way to split a leaf on one feature.
///
/// @param kind how `values` define the branches
/// @param values ascending thresholds or category codes
/// @param branches the weight of each class in each branch
/// @param merit what the tree's measure makes of it
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ClassSplit(Kind kind, double[] values, double[][] branches, double merit) {
  enum Kind {
    /// A branch up to and including each value, and one above the last.
    THRESHOLDS,
    /// A branch for each value, and one for all others.
    CATEGORIES
  }

  /// Two branches must each hold more than this share of the weight.
  private static final double MIN_BRANCH_SHARE = 0.01;

  /// Null when it is too lopsided to count. `learned` includes rows that lack the feature.
  static @Nullable ClassSplit of(
      Kind kind, double[] values, double[][] branches, SplitMeasure measure, double learned) {
    double known = 0;
    for (double[] branch : branches) {
      known += ClassWeights.sum(branch);
    }
    int sizeable = 0;
    for (double[] branch : branches) {
      sizeable += isSizeable(ClassWeights.sum(branch), known) ? 1 : 0;
    }
    return sizeable < 2
        ? null
        : new ClassSplit(
            kind, values, branches, measure.gain(branches, Math.max(0, learned - known)));
  }

  static boolean isSizeable(double branch, double total) {
    return branch > MIN_BRANCH_SHARE * total;
  }

  /// Splits a leaf, with a balanced subtree if there are more than two branches, and returns the
  /// node of each branch. Missing numbers go the way of an `absent` entry, or if that is NaN, of
  /// most weight.
  int[] applyTo(TreeArena tree, int leaf, int feature, double absent) {
    int[] nodes = new int[branches.length];
    if (kind == Kind.THRESHOLDS) {
      divide(tree, leaf, feature, absent, 0, branches.length, nodes);
    } else {
      int known = tree.splitByCategory(leaf, feature, values, merit);
      nodes[values.length] = known + 1;
      divide(tree, known, feature, absent, 0, values.length, nodes);
    }
    return nodes;
  }

  private void divide(
      TreeArena tree, int node, int feature, double absent, int from, int to, int[] nodes) {
    if (to - from == 1) {
      nodes[from] = node;
      return;
    }
    int middle = (from + to) / 2;
    // The gain counts once, at the top.
    double gain = to - from == branches.length ? merit : 0;
    boolean missingGoesLeft =
        Double.isNaN(absent)
            ? weight(from, middle) >= weight(middle, to)
            : absent <= values[middle - 1];
    int left =
        kind == Kind.THRESHOLDS
            ? tree.split(node, feature, values[middle - 1], missingGoesLeft, gain)
            : tree.splitByCategory(node, feature, Arrays.copyOfRange(values, from, middle), gain);
    divide(tree, left, feature, absent, from, middle, nodes);
    divide(tree, left + 1, feature, absent, middle, to, nodes);
  }

  private double weight(int from, int to) {
    return Arrays.stream(branches, from, to).mapToDouble(ClassWeights::sum).sum();
  }
}
