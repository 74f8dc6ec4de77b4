package dev.cordwood.kernels.cpu.rank;

/// Ranks among more cuts than a [PermuteSearch] suits. A coarser search finds each value's node in
/// the last level of a [SearchTree], and one compare with that node finishes it.
final class StagedSearch implements RankSearch {
  private final RankSearch coarse;
  private final float[] nodes;

  private StagedSearch(float[] cuts) {
    float[] between = new float[cuts.length / SearchTree.FAN_OUT];
    for (int i = 0; i < between.length; i++) {
      between[i] = cuts[(i + 1) * SearchTree.FAN_OUT - 1];
    }
    this.coarse = of(between);
    float[][] levels = SearchTree.levels(cuts);
    float[] last = levels[levels.length - 1];
    // Missing values get a node too, before the first.
    this.nodes = new float[SearchTree.NODE_CUTS + last.length];
    System.arraycopy(last, 0, nodes, SearchTree.NODE_CUTS, last.length);
  }

  /// The fastest vector search of these cuts, which ascend and may repeat.
  static RankSearch of(float[] cuts) {
    return cuts.length <= PermuteSearch.MAX_CUTS ? new PermuteSearch(cuts) : new StagedSearch(cuts);
  }

  @Override
  public void rank(float[] values, int count, int[] ranks) {
    coarse.rank(values, count, ranks);
    finish(nodes, values, count, ranks);
  }

  private static void finish(float[] nodes, float[] values, int count, int[] ranks) {
    for (int i = 0; i < count; i++) {
      ranks[i] =
          Math.max(MISSING, SearchTree.descend(nodes, SearchTree.NODE_CUTS, ranks[i], values[i]));
    }
  }
}
