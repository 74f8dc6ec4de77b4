package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.trainer.data.FeatureBins;
import org.jspecify.annotations.Nullable;

/// The search of one leaf's features on one thread.
final class LeafSearch {
  /// What the searches of one tree share.
  ///
  /// @param groupRows the fewest rows between two cuts of ordered categories
  record Rules(
      GrowthRules growth, NewtonStep newton, FeatureBins bins, int eraCount, int groupRows) {}

  private final Rules rules;
  private final OpenLeaf leaf;
  private final CutScreen screen;
  private @Nullable SplitCandidate best;

  LeafSearch(Rules rules, OpenLeaf leaf) {
    this.rules = rules;
    this.leaf = leaf;
    this.screen = new CutScreen(rules.newton(), rules.growth().l2());
  }

  /// The better of two splits, where ties go to the first feature.
  static @Nullable SplitCandidate better(
      @Nullable SplitCandidate one, @Nullable SplitCandidate other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    boolean oneIsFirst = one.test().feature() < other.test().feature();
    return one.beats(other) || (oneIsFirst && !other.beats(one)) ? one : other;
  }

  void tryFeature(int feature, FeatureSums sums) {
    SplitSearch search =
        new SplitSearch(rules.growth(), rules.newton(), rules.eraCount(), leaf, sums, feature);
    FeatureCuts cuts = rules.bins().features().get(feature);
    if (cuts.categorical()) {
      best = better(best, search.amongCategories(rules.groupRows(), absentBin(cuts)));
    } else if (best == null || !search.isHopeless(best, screen)) {
      best = better(best, search.amongNumbers(absentBin(cuts)));
    }
  }

  @Nullable SplitCandidate best() {
    return best;
  }

  private int absentBin(FeatureCuts cuts) {
    return cuts.bin(rules.bins().schema().absentValue());
  }
}
