package dev.cordwood.trainer.incremental;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The values of one feature that can reach a place in a tree.
///
/// @param missing whether a missing value can
/// @param low the least number that can, or NaN when none can
/// @param high the greatest number that can
/// @param codes of a nominal feature, those that can; or, if `allBut`, those that cannot
/// @param allBut whether all codes can but the listed ones
record ReachableValues(
    boolean missing, double low, double high, Set<Double> codes, boolean allBut) {
  static final ReachableValues EVERYTHING =
      new ReachableValues(true, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Set.of(), true);

  /// What is left for a branch of a split, or null if nothing is.
  @Nullable ReachableValues through(SplitNode split, int branch) {
    boolean withMissing = missing && branch == split.heaviest;
    if (split.isNominal()) {
      double code = split.codes[branch];
      Set<Double> left = codes.contains(code) != allBut ? Set.of(code) : Set.of();
      return withMissing || !left.isEmpty()
          ? new ReachableValues(withMissing, low, high, left, false)
          : null;
    }
    // A NaN bound stays NaN. No threshold is the greatest number, as its second branch had rows.
    double least = branch == 0 ? low : Math.max(low, Math.nextUp(split.threshold));
    double greatest = branch == 0 ? Math.min(high, split.threshold) : high;
    if (least <= greatest) {
      return new ReachableValues(withMissing, least, greatest, codes, allBut);
    }
    return withMissing ? new ReachableValues(true, Double.NaN, greatest, codes, allBut) : null;
  }

  /// Whether a code can come that a nominal split has no branch for.
  boolean passesBy(SplitNode split) {
    return allBut || codes.stream().anyMatch(code -> split.branchOf(code) < 0);
  }

  /// What is left for the heaviest branch of a nominal split that sends it such codes too.
  ReachableValues withoutLighter(SplitNode split) {
    Set<Double> changed = new HashSet<>(codes);
    for (int branch = 0; branch < split.codes.length; branch++) {
      if (branch != split.heaviest && allBut) {
        changed.add(split.codes[branch]);
      } else if (branch != split.heaviest) {
        changed.remove(split.codes[branch]);
      }
    }
    return new ReachableValues(missing, low, high, changed, allBut);
  }
}
