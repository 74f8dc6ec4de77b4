package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Grows one tree from histograms, always splitting the waiting leaf that comes first: the one that
/// gains most, or in depth-wise growth the one of the highest level that does.
final class TreeGrower {
  private static final int MIN_SLICE_BINS = 512;
  private static final int MAX_GROUP_ROWS = 100;

  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final BinLayout layout;
  private final int eraCount;
  private final GrowthRules rules;
  private final double bound;
  private final ThreadTeam team;
  private final Interactions interactions;
  private final HistogramPool pool;

  /// No leaf's value is further from 0 than `bound`.
  TreeGrower(
      TrainingBackend backend,
      FeatureBins bins,
      int eraCount,
      GrowthRules rules,
      double bound,
      ThreadTeam team) {
    this.backend = backend;
    this.bins = bins;
    this.layout = bins.layout();
    this.eraCount = eraCount;
    this.rules = rules;
    this.bound = bound;
    this.team = team;
    this.interactions = new Interactions(rules.interactions(), layout.featureCount());
    this.pool = new HistogramPool(Histograms.length(layout, eraCount));
  }

  /// Fills `tree` with leaf values that still lack the learning rate.
  void grow(int output, FixedPoint scale, BitSet features, TreeArena tree) {
    tree.reset();
    backend.beginTree(output, scale, features);
    new GrowingTree(new NewtonStep(rules, scale), features, tree).run();
  }

  private final class GrowingTree {
    private final NewtonStep newton;
    private final BitSet features;
    private final TreeArena tree;
    private final NavigableSet<OpenLeaf> waiting =
        new TreeSet<>(
            Comparator.<OpenLeaf>comparingInt(leaf -> rules.depthWise() ? leaf.depth : 0)
                .thenComparingDouble(leaf -> -requireNonNull(leaf.split).gain())
                .thenComparingInt(leaf -> leaf.node));
    private int groupRows;

    GrowingTree(NewtonStep newton, BitSet features, TreeArena tree) {
      this.newton = newton;
      this.features = features;
      this.tree = tree;
    }

    void run() {
      long[] histogram = pool.take();
      backend.histogram(TreeArena.ROOT, histogram);
      GradientSums all = GradientSums.of(histogram, layout, features.nextSetBit(0), 0, eraCount);
      double value = newton.value(all.gradient(), all.hessian(), rules.l2(), -bound, bound);
      OpenLeaf root = new OpenLeaf(TreeArena.ROOT, 0, all, value, -bound, bound, new BitSet());
      root.histogram = histogram;
      // Small data could never split a category if groups were always of the full size.
      groupRows = Math.clamp(all.count() / MAX_GROUP_ROWS, 1, MAX_GROUP_ROWS);
      addToTree(root);
      search(List.of(root));
      while (!waiting.isEmpty()) {
        split(waiting.removeFirst());
        // The last in line would never get their turn, so they need no histogram.
        while (waiting.size() > rules.maxLeaves() - tree.leafCount()) {
          pool.takeBack(waiting.removeLast());
        }
      }
    }

    private void addToTree(OpenLeaf leaf) {
      tree.setValue(leaf.node, leaf.value);
      tree.addWeight(leaf.node, (double) leaf.sums.count());
    }

    private void split(OpenLeaf parent) {
      SplitCandidate split = requireNonNull(parent.split);
      int first = addSplit(parent.node, split);
      backend.split(parent.node, split.test(), first);
      int direction = rules.monotone().getOrDefault(split.test().feature(), 0);
      OpenLeaf left = parent.child(split, first, true, direction);
      OpenLeaf right = parent.child(split, first, false, direction);
      addToTree(left);
      addToTree(right);
      if (maySplit(left) || maySplit(right)) {
        boolean leftIsSmaller = left.sums.count() <= right.sums.count();
        buildHistograms(parent, leftIsSmaller ? left : right, leftIsSmaller ? right : left);
        search(List.of(left, right));
      }
      pool.takeBack(parent);
    }

    private int addSplit(int node, SplitCandidate split) {
      int feature = split.test().feature();
      BitSet left = split.test().leftBins();
      FeatureCuts cuts = bins.features().get(feature);
      if (cuts.categorical()) {
        double[] codes = left.stream().mapToDouble(bin -> cuts.values()[bin - 1]).toArray();
        return tree.splitByCategory(node, feature, codes, split.gain());
      }
      double threshold = FeatureBins.top(cuts, left.length() - 1);
      return tree.split(node, feature, threshold, left.get(FeatureCuts.MISSING_BIN), split.gain());
    }

    private void buildHistograms(OpenLeaf parent, OpenLeaf smaller, OpenLeaf larger) {
      smaller.histogram = pool.take();
      if (parent.histogram == null) {
        larger.histogram = pool.take();
        backend.histogram(smaller.node, smaller.histogram);
        backend.histogram(larger.node, larger.histogram);
      } else {
        larger.histogram = parent.histogram;
        parent.histogram = null;
        backend.childHistograms(
            parent.node, smaller.node, larger.node, smaller.histogram, larger.histogram);
      }
    }

    private boolean maySplit(OpenLeaf leaf) {
      return tree.leafCount() < rules.maxLeaves()
          && leaf.depth < rules.maxDepth()
          && leaf.sums.count() >= 2L * rules.minLeafRows();
    }

    /// Finds the leaves' best splits, and queues those that have one. Ties go to the first feature.
    private void search(List<OpenLeaf> leaves) {
      int count = layout.featureCount();
      List<BitSet> allowed = leaves.stream().map(this::candidates).toList();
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
        if (leaf.split != null) {
          waiting.add(leaf);
          if (leaf.depth + 1 < rules.maxDepth()) {
            boolean leftIsSmaller = 2 * leaf.split.left().count() <= leaf.sums.count();
            backend.expectSplit(leaf.node, leaf.split.test(), leftIsSmaller);
          }
        }
        if (leaf.split == null || pool.isOverBudget()) {
          pool.takeBack(leaf);
        }
      }
    }

    private BitSet candidates(OpenLeaf leaf) {
      BitSet allowed = maySplit(leaf) ? interactions.allowedAfter(leaf.path) : new BitSet();
      allowed.and(features);
      return allowed;
    }

    private @Nullable SplitCandidate bestAmong(OpenLeaf leaf, BitSet allowed, int from, int to) {
      CutScreen screen = new CutScreen(newton, rules.l2());
      SplitCandidate best = null;
      for (int feature = from; feature < to; feature++) {
        SplitCandidate split = allowed.get(feature) ? bestOn(leaf, feature, best, screen) : null;
        best = split != null && split.beats(best) ? split : best;
      }
      return best;
    }

    private @Nullable SplitCandidate bestOn(
        OpenLeaf leaf, int feature, @Nullable SplitCandidate rival, CutScreen screen) {
      SplitSearch search = new SplitSearch(rules, newton, layout, eraCount, leaf, feature);
      FeatureCuts cuts = bins.features().get(feature);
      int absent = cuts.bin(bins.schema().absentValue());
      if (cuts.categorical()) {
        return search.amongCategories(groupRows, absent);
      }
      return rival != null && search.isHopeless(rival, screen) ? null : search.amongNumbers(absent);
    }
  }
}
