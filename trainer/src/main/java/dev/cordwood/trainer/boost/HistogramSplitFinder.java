package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Fetches each leaf's histogram from the back end, and searches it on the host's threads.
final class HistogramSplitFinder implements SplitFinder {
  private static final int MIN_SLICE_BINS = 512;

  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final BinLayout layout;
  private final int eraCount;
  private final GrowthRules rules;
  private final ThreadTeam team;
  private final HistogramPool pool;
  private @Nullable Terms terms;
  private int groupRows;

  HistogramSplitFinder(
      TrainingBackend backend, FeatureBins bins, int eraCount, GrowthRules rules, ThreadTeam team) {
    this.backend = backend;
    this.bins = bins;
    this.layout = bins.layout();
    this.eraCount = eraCount;
    this.rules = rules;
    this.team = team;
    this.pool = new HistogramPool(Histograms.length(layout, eraCount));
  }

  @Override
  public GradientSums beginTree(Terms terms) {
    this.terms = terms;
    long[] histogram = pool.lend(TreeArena.ROOT);
    backend.histogram(TreeArena.ROOT, histogram);
    GradientSums all =
        GradientSums.of(histogram, layout, terms.features().nextSetBit(0), 0, eraCount);
    groupRows = SplitSearch.groupRows(all.count());
    return all;
  }

  @Override
  public void searchRoot(OpenLeaf root) {
    search(List.of(root));
  }

  @Override
  public void searchChildren(OpenLeaf parent, OpenLeaf left, OpenLeaf right) {
    boolean leftIsSmaller = left.sums.count() <= right.sums.count();
    int smaller = (leftIsSmaller ? left : right).node;
    int larger = (leftIsSmaller ? right : left).node;
    long[] inherited = pool.handOn(parent.node, larger);
    if (inherited == null) {
      backend.histogram(smaller, pool.lend(smaller));
      backend.histogram(larger, pool.lend(larger));
    } else {
      backend.childHistograms(parent.node, smaller, larger, pool.lend(smaller), inherited);
    }
    search(List.of(left, right));
  }

  @Override
  public void release(OpenLeaf leaf) {
    pool.takeBack(leaf.node);
  }

  private void search(List<OpenLeaf> leaves) {
    int count = layout.featureCount();
    List<BitSet> allowed = leaves.stream().map(requireNonNull(terms).candidates()).toList();
    // A slice of the features leaves its best split at the place of its first.
    @Nullable SplitCandidate[][] found = new @Nullable SplitCandidate[leaves.size()][count];
    team.slices(
        count,
        Math.ceilDiv(MIN_SLICE_BINS * count, layout.totalBins() * eraCount),
        (from, to) -> {
          for (int i = 0; i < leaves.size(); i++) {
            found[i][from] = bestAmong(leaves.get(i), allowed.get(i), from, to);
          }
        });
    for (int i = 0; i < leaves.size(); i++) {
      OpenLeaf leaf = leaves.get(i);
      for (SplitCandidate split : found[i]) {
        leaf.split = split != null && split.beats(leaf.split) ? split : leaf.split;
      }
      if (leaf.split == null || pool.isOverBudget()) {
        release(leaf);
      }
    }
  }

  private @Nullable SplitCandidate bestAmong(OpenLeaf leaf, BitSet allowed, int from, int to) {
    CutScreen screen = new CutScreen(requireNonNull(terms).newton(), rules.l2());
    SplitCandidate best = null;
    for (int feature = from; feature < to; feature++) {
      SplitCandidate split = allowed.get(feature) ? bestOn(leaf, feature, best, screen) : null;
      best = split != null && split.beats(best) ? split : best;
    }
    return best;
  }

  private @Nullable SplitCandidate bestOn(
      OpenLeaf leaf, int feature, @Nullable SplitCandidate rival, CutScreen screen) {
    SplitSearch search =
        new SplitSearch(
            rules,
            requireNonNull(terms).newton(),
            layout,
            eraCount,
            leaf,
            pool.of(leaf.node),
            feature);
    FeatureCuts cuts = bins.features().get(feature);
    int absent = cuts.bin(bins.schema().absentValue());
    if (cuts.categorical()) {
      return search.amongCategories(groupRows, absent);
    }
    return rival != null && search.isHopeless(rival, screen) ? null : search.amongNumbers(absent);
  }
}
