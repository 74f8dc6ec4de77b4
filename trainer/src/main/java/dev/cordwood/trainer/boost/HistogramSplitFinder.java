package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.LocalBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Fetches each leaf's histogram from the back end, and searches it on the host's threads.
///
/// A whole histogram has a price for each bin, whatever the rows. So where a leaf has few rows or
/// may split few features, as in a random forest, each of those is summed on its own as it is
/// searched.
final class HistogramSplitFinder implements SplitFinder {
  private static final int MIN_SLICE_BINS = 512;

  // The prices of the two ways, where adding a row's byte to a whole histogram costs 1.
  private static final int LONE_ROW_COST = 5;
  private static final int BIN_COST = 3;

  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final BinLayout layout;
  private final int eraCount;
  private final GrowthRules rules;
  private final ThreadTeam team;
  private final HistogramPool pool;
  private final @Nullable SparseSearch sparse;

  /// For each thread, room for the sums of any one feature.
  private final long[][] loneSums;

  // Those of the tree that is growing.
  private @Nullable Terms terms;
  private LeafSearch.@Nullable Rules searchRules;

  /// Its features that are in the back end's histograms.
  private int[] features = new int[0];

  HistogramSplitFinder(
      TrainingBackend backend, FeatureBins bins, int eraCount, GrowthRules rules, ThreadTeam team) {
    this.backend = backend;
    this.bins = bins;
    this.layout = bins.layout();
    this.eraCount = eraCount;
    this.rules = rules;
    this.team = team;
    this.pool = new HistogramPool(Histograms.length(layout, eraCount));
    this.sparse =
        layout.hasListedFeatures()
            ? new SparseSearch((LocalBackend) backend, rules.minLeafRows(), team)
            : null;
    int mostBins =
        Arrays.stream(layout.wideFeatures())
            .map(layout::binCount)
            .max()
            .orElse(FeatureCuts.MAX_BINS);
    this.loneSums = new long[team.size()][mostBins * eraCount * Histograms.SUMS];
  }

  @Override
  public GradientSums beginTree(Terms terms) {
    this.terms = terms;
    features =
        IntStream.concat(
                Arrays.stream(layout.narrowFeatures()), Arrays.stream(layout.wideFeatures()))
            .filter(terms.features()::get)
            .toArray();
    long[] histogram = pool.lend(TreeArena.ROOT);
    backend.histogram(TreeArena.ROOT, histogram);
    FeatureSums anyFeature =
        sparse == null
            ? FeatureSums.of(histogram, layout, features[0])
            : sparse.beginTree(terms.features());
    GradientSums all = GradientSums.of(anyFeature, 0, eraCount);
    searchRules =
        new LeafSearch.Rules(
            rules, terms.newton(), bins, layout, eraCount, SplitSearch.groupRows(all.count()));
    return all;
  }

  @Override
  public void searchRoot(OpenLeaf root) {
    search(List.of(root), List.of(requireNonNull(terms).candidates().apply(root)), null);
  }

  @Override
  public void searchChildren(OpenLeaf parent, OpenLeaf left, OpenLeaf right) {
    boolean leftIsSmaller = left.sums.count() <= right.sums.count();
    int smaller = (leftIsSmaller ? left : right).node;
    int larger = (leftIsSmaller ? right : left).node;
    Function<OpenLeaf, BitSet> candidates = requireNonNull(terms).candidates();
    List<BitSet> allowed = List.of(candidates.apply(left), candidates.apply(right));
    LocalBackend lone =
        backend instanceof LocalBackend local && isCheaperAlone(left, right, allowed)
            ? local
            : null;
    if (lone == null) {
      fetchHistograms(parent.node, smaller, larger);
    }
    if (sparse != null) {
      sparse.sumChildren(parent.node, smaller, larger);
    }
    search(List.of(left, right), allowed, lone);
  }

  @Override
  public void release(OpenLeaf leaf) {
    pool.takeBack(leaf.node);
    if (sparse != null) {
      sparse.release(leaf.node);
    }
  }

  private boolean isCheaperAlone(OpenLeaf left, OpenLeaf right, List<BitSet> allowed) {
    long alone = 0;
    for (int feature : features) {
      alone +=
          (allowed.get(0).get(feature) ? left.sums.count() : 0)
              + (allowed.get(1).get(feature) ? right.sums.count() : 0);
    }
    long whole = Math.min(left.sums.count(), right.sums.count()) * features.length;
    return LONE_ROW_COST * alone < whole + (long) BIN_COST * layout.totalBins() * eraCount;
  }

  private void fetchHistograms(int parent, int smaller, int larger) {
    long[] inherited = pool.handOn(parent, larger);
    if (inherited == null) {
      backend.histogram(smaller, pool.lend(smaller));
      backend.histogram(larger, pool.lend(larger));
    } else {
      backend.childHistograms(parent, smaller, larger, pool.lend(smaller), inherited);
    }
  }

  /// `lone` sums each feature on its own, or is null if the leaves have histograms.
  private void search(List<OpenLeaf> leaves, List<BitSet> allowed, @Nullable LocalBackend lone) {
    int count = features.length;
    int slices =
        Math.min(
            count,
            Math.clamp((long) layout.totalBins() * eraCount / MIN_SLICE_BINS, 1, team.size()));
    @Nullable SplitCandidate[][] found = new @Nullable SplitCandidate[leaves.size()][slices];
    team.run(
        slices,
        slice -> {
          int from = (int) ((long) count * slice / slices);
          int to = (int) (count * (slice + 1L) / slices);
          for (int i = 0; i < leaves.size(); i++) {
            found[i][slice] =
                bestAmong(leaves.get(i), allowed.get(i), from, to, lone, loneSums[slice]);
          }
        });
    for (int i = 0; i < leaves.size(); i++) {
      OpenLeaf leaf = leaves.get(i);
      for (SplitCandidate split : found[i]) {
        leaf.split = LeafSearch.better(leaf.split, split);
      }
      if (sparse != null) {
        sparse.improve(leaf, allowed.get(i), requireNonNull(searchRules));
      }
      if (leaf.split == null) {
        release(leaf);
      } else if (pool.isOverBudget()) {
        pool.takeBack(leaf.node);
      }
    }
    if (sparse != null) {
      sparse.keepWithinBudget();
    }
  }

  private @Nullable SplitCandidate bestAmong(
      OpenLeaf leaf, BitSet allowed, int from, int to, @Nullable LocalBackend lone, long[] room) {
    LeafSearch search = new LeafSearch(requireNonNull(searchRules), leaf);
    for (int i = from; i < to; i++) {
      if (allowed.get(features[i])) {
        search.tryFeature(
            features[i],
            lone == null
                ? FeatureSums.of(pool.of(leaf.node), layout, features[i])
                : lone.sumFeature(leaf.node, features[i], room));
      }
    }
    return search.best();
  }
}
