package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.tree.TreeArena;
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

  /// A hash of the turns from the root, to key random draws by. Unlike `node`, it is known before
  /// the leaf's parent has its turn, so a device can search ahead.
  final long turns;

  @Nullable SplitCandidate split;

  /// A root.
  OpenLeaf(GradientSums sums, double value, double bound) {
    this(TreeArena.ROOT, 0, sums, value, -bound, bound, new BitSet(), 0);
  }

  private OpenLeaf(
      int node, int depth, GradientSums sums, double value, double low, double high, BitSet path, long turns) {
    this.node = node;
    this.depth = depth;
    this.sums = sums;
    this.value = value;
    this.low = low;
    this.high = high;
    this.path = path;
    this.turns = turns;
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
        Draws.bits(turns, isLeft ? 0 : 1));
  }
}
