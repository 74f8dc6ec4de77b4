package dev.cordwood.trainer.boost.grow;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// A leaf that may yet be split.
final class OpenLeaf {
  final int node;
  final int depth;
  final GradientSums sums;
  final double value;

  /// The bound on a step and monotone constraints keep every value under this node from `low` to
  /// `high`.
  final double low;

  final double high;

  /// The features that were split on the way here.
  final BitSet path;

  /// Keys the leaf's [SplitDraw]. Unlike `node`, it is known before the leaf's parent has its turn,
  /// so a device can search ahead.
  final long route;

  @Nullable SplitCandidate split;

  /// A root.
  OpenLeaf(
      int node, int depth, GradientSums sums, double value, double low, double high, BitSet path) {
    this(node, depth, sums, value, low, high, path, SplitDraw.ROOT);
  }

  private OpenLeaf(
      int node,
      int depth,
      GradientSums sums,
      double value,
      double low,
      double high,
      BitSet path,
      long route) {
    this.node = node;
    this.depth = depth;
    this.sums = sums;
    this.value = value;
    this.low = low;
    this.high = high;
    this.path = path;
    this.route = route;
  }

  /// `direction` is the monotone constraint on the split's feature, or 0. The children of a
  /// constrained split keep to their own side of the middle between their values.
  OpenLeaf child(SplitCandidate by, int left, boolean isLeft, int direction) {
    double middle = (by.leftValue() + by.rightValue()) / 2;
    int side = isLeft ? -direction : direction;
    BitSet longer = (BitSet) path.clone();
    longer.set(by.test().feature());
    return new OpenLeaf(
        isLeft ? left : left + 1,
        depth + 1,
        isLeft ? by.left() : sums.minus(by.left()),
        isLeft ? by.leftValue() : by.rightValue(),
        side > 0 ? middle : low,
        side < 0 ? middle : high,
        longer,
        SplitDraw.route(route, isLeft));
  }
}
