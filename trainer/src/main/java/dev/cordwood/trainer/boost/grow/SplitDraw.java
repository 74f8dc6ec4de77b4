package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.Draws;
import java.util.BitSet;

/// Draws the features that each split of one tree chooses among. A draw depends on the way from the
/// root to the leaf, and not on the order in which leaves are split, so all back ends agree.
///
/// @param key the tree's own
/// @param count how many features to draw
public record SplitDraw(long key, int count) {
  public static final SplitDraw ALL = new SplitDraw(0, Integer.MAX_VALUE);

  /// The route of the root.
  static final long ROOT = 0;

  /// The route of a child.
  static long route(long parent, boolean isLeft) {
    return Draws.bits(parent, isLeft ? 0 : 1);
  }

  /// Some of the `allowed` features, or that same set when it has no more than are drawn.
  BitSet among(BitSet allowed, long route) {
    if (allowed.cardinality() <= count) {
      return allowed;
    }
    int[] pool = allowed.stream().toArray();
    long own = Draws.bits(key, route);
    BitSet drawn = new BitSet();
    for (int i = 0; i < count; i++) {
      int at = i + (int) (Draws.unit(own, i) * (pool.length - i));
      drawn.set(pool[at]);
      pool[at] = pool[i];
    }
    return drawn;
  }
}
