package dev.cordwood.trainer.boost.grow;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.cpu.LocalBackend;
import dev.cordwood.kernels.train.cpu.SparseHistogram;
import dev.cordwood.kernels.train.cpu.SparseStripe;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The listed features' part in [HistogramSplitFinder]. Each thread sums and searches a stripe.
final class SparseSearch {
  private static final long BUDGET_BYTES = 128L << 20;

  private final List<SparseStripe> stripes;
  private final ThreadTeam team;
  private final Map<Integer, SparseHistogram[]> byNode = new HashMap<>();
  private BitSet features = new BitSet();
  private long heldBytes;

  SparseSearch(LocalBackend backend, int minLeafRows, ThreadTeam team) {
    this.stripes = backend.stripes(minLeafRows);
    this.team = team;
  }

  /// Returns the sums of the root.
  FeatureSums beginTree(BitSet treeFeatures) {
    features = treeFeatures;
    SparseHistogram[] root = new SparseHistogram[stripes.size()];
    team.run(root.length, i -> root[i] = stripes.get(i).sum(TreeArena.ROOT, features));
    hold(TreeArena.ROOT, root);
    return root[0].totals();
  }

  void sumChildren(int parent, int smaller, int larger) {
    SparseHistogram[] inherited = take(parent);
    SparseHistogram[] small = new SparseHistogram[stripes.size()];
    SparseHistogram[] large = inherited == null ? new SparseHistogram[small.length] : inherited;
    team.run(
        small.length,
        i -> {
          if (inherited == null) {
            small[i] = stripes.get(i).sum(smaller, features);
            large[i] = stripes.get(i).sum(larger, features);
          } else {
            small[i] = stripes.get(i).sumSmaller(smaller, large[i]);
          }
        });
    hold(smaller, small);
    hold(larger, large);
  }

  /// Gives the leaf a better split than it has, if one of the `allowed` features offers it.
  void improve(OpenLeaf leaf, BitSet allowed, LeafSearch.Rules rules) {
    SparseHistogram[] histograms = requireNonNull(byNode.get(leaf.node));
    @Nullable SplitCandidate[] found = new @Nullable SplitCandidate[histograms.length];
    team.run(
        allowed.isEmpty() ? 0 : found.length,
        stripe -> {
          SparseHistogram histogram = histograms[stripe];
          LeafSearch search = new LeafSearch(rules, leaf);
          for (int i = 0; i < histogram.size(); i++) {
            if (allowed.get(histogram.feature(i))) {
              search.tryFeature(histogram.feature(i), histogram.sumsOf(i));
            }
          }
          found[stripe] = search.best();
        });
    for (SplitCandidate split : found) {
      leaf.split = LeafSearch.better(leaf.split, split);
    }
  }

  /// Drops the histograms of the smallest leaves, which are the quickest to sum again, while those
  /// that wait for subtraction take too much memory.
  void keepWithinBudget() {
    while (heldBytes > BUDGET_BYTES && byNode.size() > 1) {
      release(
          Collections.min(
                  byNode.entrySet(), Comparator.comparingLong(held -> byteSize(held.getValue())))
              .getKey());
    }
  }

  void release(int node) {
    SparseHistogram[] unused = take(node);
  }

  private void hold(int node, SparseHistogram[] histograms) {
    byNode.put(node, histograms);
    heldBytes += byteSize(histograms);
  }

  private SparseHistogram @Nullable [] take(int node) {
    SparseHistogram[] histograms = byNode.remove(node);
    heldBytes -= histograms == null ? 0 : byteSize(histograms);
    return histograms;
  }

  private static long byteSize(SparseHistogram[] histograms) {
    long bytes = 0;
    for (SparseHistogram histogram : histograms) {
      bytes += histogram.byteSize();
    }
    return bytes;
  }
}
