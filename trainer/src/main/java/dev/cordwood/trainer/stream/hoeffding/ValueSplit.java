package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.tree.TreeArena;

/// A way to split a [ValueLeaf] in two on one feature.
///
/// @param codes the ascending categories that go left; none for a number
/// @param threshold the highest number that goes left
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ValueSplit(
    double[] codes, double threshold, boolean missingGoesLeft, Side left, Side right) {
  /// The rows on one side, by their weight and their mean target.
  record Side(double weight, double mean) {
    static final Side EMPTY = new Side(0, 0);

    Side plus(double otherWeight, double otherMean) {
      double total = weight + otherWeight;
      return otherWeight == 0
          ? this
          : new Side(total, mean + (otherMean - mean) * (otherWeight / total));
    }

    Side plus(Side other) {
      return plus(other.weight, other.mean);
    }
  }

  /// The fall in the sum of squared errors; 0 if a side is too small to count.
  static double gain(Side left, Side right) {
    double total = left.weight + right.weight;
    double gap = left.mean - right.mean;
    return ClassSplit.isSizeable(Math.min(left.weight, right.weight), total)
        ? left.weight * right.weight / total * gap * gap
        : 0;
  }

  double gain() {
    return gain(left, right);
  }

  /// The fall in the variance.
  double merit() {
    return gain() / (left.weight + right.weight);
  }

  /// Splits a leaf, and returns its left child, which the right one follows.
  int applyTo(TreeArena tree, int leaf, int feature) {
    double merit = Math.min(merit(), Float.MAX_VALUE);
    return codes.length > 0
        ? tree.splitByCategory(leaf, feature, codes, merit)
        : tree.split(leaf, feature, threshold, missingGoesLeft, merit);
  }
}
