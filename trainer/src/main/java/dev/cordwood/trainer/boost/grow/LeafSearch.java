package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.trainer.data.FeatureBins;
import org.jspecify.annotations.Nullable;

/// The search of one leaf's features on one thread.
final class LeafSearch {
  /// What the searches of one tree share.
  ///
  /// @param groupRows the fewest rows between two cuts of ordered categories
  record Rules(
      GrowthRules growth,
      NewtonStep newton,
      FeatureBins bins,
      BinLayout layout,
      int eraCount,
      int groupRows) {}

  private final Rules rules;
  private final OpenLeaf leaf;
  private final CutScreen screen;
  private @Nullable SplitCandidate best;

  LeafSearch(Rules rules, OpenLeaf leaf) {
    this.rules = rules;
    this.leaf = leaf;
    this.screen = new CutScreen(rules.newton(), rules.growth());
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
    int absent = rules.layout().absentBin(feature);
    best =
        better(
            best,
            rules.bins().features().get(feature).categorical()
                ? search.amongCategories(rules.groupRows(), absent)
                : search.amongNumbers(absent, best, screen));
  }

  @Nullable SplitCandidate best() {
    return best;
  }
}
