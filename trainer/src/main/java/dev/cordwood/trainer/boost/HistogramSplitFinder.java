package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.SparseBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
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
  private final @Nullable SparseSearch sparse;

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
            ? new SparseSearch((SparseBackend) backend, rules.minLeafRows(), team)
            : null;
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
    if (sparse != null) {
      sparse.sumChildren(parent.node, smaller, larger);
    }
    search(List.of(left, right));
  }

  @Override
  public void release(OpenLeaf leaf) {
    pool.takeBack(leaf.node);
    if (sparse != null) {
      sparse.release(leaf.node);
    }
  }

  private void search(List<OpenLeaf> leaves) {
    List<BitSet> allowed = leaves.stream().map(requireNonNull(terms).candidates()).toList();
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
            found[i][slice] = bestAmong(leaves.get(i), allowed.get(i), from, to);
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

  private @Nullable SplitCandidate bestAmong(OpenLeaf leaf, BitSet allowed, int from, int to) {
    LeafSearch search = new LeafSearch(requireNonNull(searchRules), leaf);
    long[] histogram = pool.of(leaf.node);
    for (int i = from; i < to; i++) {
      if (allowed.get(features[i])) {
        search.tryFeature(features[i], FeatureSums.of(histogram, layout, features[i]));
      }
    }
    return search.best();
  }
}
