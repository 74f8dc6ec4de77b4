package dev.cordwood.trainer.boost.grow;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.FeatureSummer;
import dev.cordwood.kernels.train.cpu.LocalBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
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
  private static final int BYTE_COST = 200;

  private static final long[] NO_HISTOGRAM = new long[0];

  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final BinLayout layout;
  private final int eraCount;
  private final GrowthRules rules;
  private final ThreadTeam team;
  private final HistogramPool pool;
  private final @Nullable SparseSearch sparse;

  /// One for each thread, if the back end has them.
  private final List<FeatureSummer> summers = new ArrayList<>();

  /// The price of a whole histogram of no rows.
  private final long fixedCost;

  // Those of the tree that is growing.
  private @Nullable Terms terms;
  private LeafSearch.@Nullable Rules searchRules;

  /// Its features that are in the back end's histograms.
  private int[] features = new int[0];

  /// The same, for each thread that searches.
  private int[][] slices = new int[0][];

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
    for (int i = 0; i < team.size() && backend instanceof LocalBackend local; i++) {
      summers.add(local.newSummer());
    }
    this.fixedCost =
        (long) BIN_COST * layout.totalBins() * eraCount + (long) BYTE_COST * layout.narrowBytes();
  }

  @Override
  public GradientSums beginTree(Terms terms) {
    this.terms = terms;
    features = Arrays.stream(layout.unlistedFeatures()).filter(terms.features()::get).toArray();
    int threads = Math.clamp((long) layout.totalBins() * eraCount / MIN_SLICE_BINS, 1, team.size());
    slices = FeatureSlices.deal(features, bins.features(), Math.min(features.length, threads));
    long[] histogram = pool.lend(TreeArena.ROOT);
    backend.histogram(TreeArena.ROOT, histogram);
    FeatureSums anyFeature =
        sparse == null
            ? FeatureSums.of(histogram, layout, features[0])
            : sparse.beginTree(terms.features());
    GradientSums all = GradientSums.of(anyFeature, 0, eraCount);
    searchRules =
        new LeafSearch.Rules(
            rules, terms.newton(), bins, layout, eraCount, CategoryOrder.groupRows(all.count()));
    return all;
  }

  @Override
  public void searchRoot(OpenLeaf root) {
    search(List.of(root), List.of(requireNonNull(terms).candidates().apply(root)), false);
  }

  @Override
  public void searchChildren(OpenLeaf parent, OpenLeaf left, OpenLeaf right) {
    boolean leftIsSmaller = left.sums.count() <= right.sums.count();
    int smaller = (leftIsSmaller ? left : right).node;
    int larger = (leftIsSmaller ? right : left).node;
    Function<OpenLeaf, BitSet> candidates = requireNonNull(terms).candidates();
    List<BitSet> allowed = List.of(candidates.apply(left), candidates.apply(right));
    boolean alone = !summers.isEmpty() && isCheaperAlone(left, right, allowed);
    if (!alone) {
      fetchHistograms(parent.node, smaller, larger);
    }
    if (sparse != null) {
      sparse.sumChildren(parent.node, smaller, larger);
    }
    search(List.of(left, right), allowed, alone);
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
    for (int i = 0; i < allowed.size(); i++) {
      long candidates = Math.min(features.length, allowed.get(i).cardinality());
      alone += LONE_ROW_COST * candidates * (i == 0 ? left : right).sums.count();
    }
    return alone < Math.min(left.sums.count(), right.sums.count()) * layout.rowBytes() + fixedCost;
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

  /// `alone` says that the leaves have no histograms.
  private void search(List<OpenLeaf> leaves, List<BitSet> allowed, boolean alone) {
    @Nullable SplitCandidate[][] found = new @Nullable SplitCandidate[leaves.size()][slices.length];
    team.run(
        slices.length,
        slice -> {
          for (int i = 0; i < leaves.size(); i++) {
            found[i][slice] =
                bestAmong(
                    leaves.get(i),
                    allowed.get(i),
                    slices[slice],
                    alone ? summers.get(slice) : null);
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
      OpenLeaf leaf, BitSet allowed, int[] slice, @Nullable FeatureSummer summer) {
    LeafSearch search = new LeafSearch(requireNonNull(searchRules), leaf);
    long[] histogram = summer == null ? pool.of(leaf.node) : NO_HISTOGRAM;
    for (int feature : slice) {
      if (allowed.get(feature)) {
        search.tryFeature(
            feature,
            summer == null
                ? FeatureSums.of(histogram, layout, feature)
                : summer.sum(leaf.node, feature, !bins.features().get(feature).categorical()));
      }
    }
    return search.best();
  }
}
