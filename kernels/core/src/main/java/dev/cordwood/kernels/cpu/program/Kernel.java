package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// One way to find the leaf that a row reaches in a tree, as the planner sees it. All kernels find
/// the same leaf.
///
/// Their costs are rough prices in processor cycles, measured on one Zen 5 core. A wrong price
/// costs time and never changes an answer.
public interface Kernel {
  /// Why a forest whose ranks or planes would take too much memory is refused.
  String TOO_MANY_SPLITS = "the model has too many distinct splits";

  String NOT_SYMMETRIC = "its trees are not symmetric";

  /// How readily the planner gives a kernel a tree that it accepts. Prices decide only between
  /// kernels of the same preference.
  enum Preference {
    NEVER,
    LAST_RESORT,
    BY_COST,
    ALWAYS
  }

  /// The name that users see.
  String name();

  boolean needsVectors();

  /// Why it cannot score this tree of the forest; empty if it can.
  default Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return Optional.empty();
  }

  default Preference preference(RankedForest forest, TreeShape tree) {
    return Preference.BY_COST;
  }

  /// Whether it numbers a leaf by its [LeafPath], rather than by its place from the left.
  default boolean numbersByPath() {
    return false;
  }

  /// The refusal of a kernel that holds a leaf's number from the left in a byte.
  static Optional<String> refuseManyLeaves(TreeShape tree) {
    return tree.leafCount() <= LeafTable.BYTE_LEAVES
        ? Optional.empty()
        : Optional.of(
            "it takes up to "
                + LeafTable.BYTE_LEAVES
                + " leaves and a tree has "
                + tree.leafCount());
  }

  /// The refusal of a kernel that holds a [LeafPath] in a byte.
  static Optional<String> refuseManyLevels(TreeShape tree) {
    return tree.height() <= LeafPath.MAX_HEIGHT
        ? Optional.empty()
        : Optional.of("it takes trees of up to " + LeafPath.MAX_HEIGHT + " levels");
  }

  /// The kernels that accept the tree and prefer it most, in their order.
  static <K extends Kernel> List<K> candidates(
      List<K> kernels, RankedForest forest, TreeShape tree) {
    List<K> candidates = new ArrayList<>();
    Preference best = Preference.LAST_RESORT;
    for (K kernel : kernels) {
      Preference preference = kernel.preference(forest, tree);
      if (preference.compareTo(best) >= 0 && kernel.refusal(forest, tree).isEmpty()) {
        if (preference != best) {
          candidates.clear();
          best = preference;
        }
        candidates.add(kernel);
      }
    }
    return candidates;
  }
}
