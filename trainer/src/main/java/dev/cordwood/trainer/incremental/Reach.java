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
record Reach(boolean missing, double low, double high, Set<Double> codes, boolean allBut) {
  static final Reach EVERYTHING =
      new Reach(true, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Set.of(), true);

  /// What is left for a branch of a fork, or null if nothing is.
  @Nullable Reach through(Fork fork, int branch) {
    boolean withMissing = missing && branch == fork.heaviest;
    if (fork.isNominal()) {
      double code = fork.codes[branch];
      Set<Double> left = codes.contains(code) != allBut ? Set.of(code) : Set.of();
      return withMissing || !left.isEmpty() ? new Reach(withMissing, low, high, left, false) : null;
    }
    // A NaN bound stays NaN. No threshold is the greatest number, as its second branch had rows.
    double least = branch == 0 ? low : Math.max(low, Math.nextUp(fork.threshold));
    double greatest = branch == 0 ? Math.min(high, fork.threshold) : high;
    if (least <= greatest) {
      return new Reach(withMissing, least, greatest, codes, allBut);
    }
    return withMissing ? new Reach(true, Double.NaN, greatest, codes, allBut) : null;
  }

  /// Whether a code can come that a nominal fork has no branch for.
  boolean passesBy(Fork fork) {
    return allBut || codes.stream().anyMatch(code -> fork.branchOf(code) < 0);
  }

  /// What is left for the heaviest branch of a nominal fork that sends it such codes too.
  Reach withoutLighter(Fork fork) {
    Set<Double> changed = new HashSet<>(codes);
    for (int branch = 0; branch < fork.codes.length; branch++) {
      if (branch != fork.heaviest && allBut) {
        changed.add(fork.codes[branch]);
      } else if (branch != fork.heaviest) {
        changed.remove(fork.codes[branch]);
      }
    }
    return new Reach(missing, low, high, changed, allBut);
  }
}
