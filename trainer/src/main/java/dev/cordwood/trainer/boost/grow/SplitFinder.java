package dev.cordwood.trainer.boost.grow;

import java.util.BitSet;
import java.util.function.Function;

/// Finds the best split of each leaf of the tree that is growing, and leaves it in
/// [OpenLeaf#split]. Ties go to the first feature.
interface SplitFinder {
  /// What holds for the search of one whole tree.
  ///
  /// @param newton the leaf values and gains in this tree's fixed point
  /// @param features those that the tree may split
  /// @param candidates gives those that a leaf may split, which are none if it must stay a leaf
  record Terms(NewtonStep newton, BitSet features, Function<OpenLeaf, BitSet> candidates) {}

  /// Whether it sends rows down splits itself, so that the back end must not be told of them.
  default boolean movesRows() {
    return false;
  }

  /// Follows the back end's `beginTree`, and returns the sums of the root.
  GradientSums beginTree(Terms terms);

  void searchRoot(OpenLeaf root);

  /// Follows the split of the parent.
  void searchChildren(OpenLeaf parent, OpenLeaf left, OpenLeaf right);

  /// Frees what is held for a leaf that will not be split, or has been.
  void release(OpenLeaf leaf);
}
