package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.Team;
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
  private final Team team;
  private final Interactions interactions;
  private final HistogramPool pool;

  /// No leaf's value is further from 0 than `bound`.
  TreeGrower(
      TrainingBackend backend,
      FeatureBins bins,
      int eraCount,
      GrowthRules rules,
      double bound,
      Team team) {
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
    new Growth(new Newton(rules, scale), features, tree).run();
  }

  private final class Growth {
    private final Newton newton;
    private final BitSet features;
    private final TreeArena tree;
    private final NavigableSet<Bud> waiting =
        new TreeSet<>(
            Comparator.<Bud>comparingInt(bud -> rules.depthWise() ? bud.depth : 0)
                .thenComparingDouble(bud -> -requireNonNull(bud.split).gain())
                .thenComparingInt(bud -> bud.node));
    private int groupRows;

    Growth(Newton newton, BitSet features, TreeArena tree) {
      this.newton = newton;
      this.features = features;
      this.tree = tree;
    }

    void run() {
      long[] histogram = pool.take();
      backend.histogram(TreeArena.ROOT, histogram);
      Sums all = Sums.of(histogram, layout, features.nextSetBit(0), 0, eraCount);
      double value = newton.value(all.gradient(), all.hessian(), rules.l2(), -bound, bound);
      Bud root = new Bud(TreeArena.ROOT, 0, all, value, -bound, bound, new BitSet());
      root.histogram = histogram;
      // Small data could never split a category if groups were always of the full size.
      groupRows = Math.clamp(all.count() / MAX_GROUP_ROWS, 1, MAX_GROUP_ROWS);
      plant(root);
      search(List.of(root));
      while (!waiting.isEmpty()) {
        split(waiting.removeFirst());
        // The last in line would never get their turn, so they need no histogram.
        while (waiting.size() > rules.maxLeaves() - tree.leafCount()) {
          pool.takeBack(waiting.removeLast());
        }
      }
    }

    private void plant(Bud bud) {
      tree.setValue(bud.node, bud.value);
      tree.addWeight(bud.node, (double) bud.sums.count());
    }

    private void split(Bud parent) {
      Split split = requireNonNull(parent.split);
      int first = addSplit(parent.node, split);
      backend.split(parent.node, split.test(), first);
      int direction = rules.monotone().getOrDefault(split.test().feature(), 0);
      Bud left = parent.child(split, first, true, direction);
      Bud right = parent.child(split, first, false, direction);
      plant(left);
      plant(right);
      if (maySplit(left) || maySplit(right)) {
        boolean leftIsSmaller = left.sums.count() <= right.sums.count();
        buildHistograms(parent, leftIsSmaller ? left : right, leftIsSmaller ? right : left);
        search(List.of(left, right));
      }
      pool.takeBack(parent);
    }

    private int addSplit(int node, Split split) {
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

    private void buildHistograms(Bud parent, Bud smaller, Bud larger) {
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

    private boolean maySplit(Bud bud) {
      return tree.leafCount() < rules.maxLeaves()
          && bud.depth < rules.maxDepth()
          && bud.sums.count() >= 2L * rules.minLeafRows();
    }

    /// Finds the leaves' best splits, and queues those that have one. Ties go to the first feature.
    private void search(List<Bud> buds) {
      int count = layout.featureCount();
      List<BitSet> allowed = buds.stream().map(this::candidates).toList();
      // A slice of the features leaves its best split at the place of its first.
      @Nullable Split[][] found = new @Nullable Split[buds.size()][count];
      team.slices(
          count,
          Math.ceilDiv(MIN_SLICE_BINS * count, layout.totalBins() * eraCount),
          (from, to) -> {
            for (int i = 0; i < buds.size(); i++) {
              found[i][from] = bestAmong(buds.get(i), allowed.get(i), from, to);
            }
          });
      for (int i = 0; i < buds.size(); i++) {
        Bud bud = buds.get(i);
        for (Split split : found[i]) {
          bud.split = split != null && split.beats(bud.split) ? split : bud.split;
        }
        if (bud.split != null) {
          waiting.add(bud);
          if (bud.depth + 1 < rules.maxDepth()) {
            boolean leftIsSmaller = 2 * bud.split.left().count() <= bud.sums.count();
            backend.expectSplit(bud.node, bud.split.test(), leftIsSmaller);
          }
        }
        if (bud.split == null || pool.isOverBudget()) {
          pool.takeBack(bud);
        }
      }
    }

    private BitSet candidates(Bud bud) {
      BitSet allowed = maySplit(bud) ? interactions.allowedAfter(bud.path) : new BitSet();
      allowed.and(features);
      return allowed;
    }

    private @Nullable Split bestAmong(Bud bud, BitSet allowed, int from, int to) {
      CutScreen screen = new CutScreen(newton, rules.l2());
      Split best = null;
      for (int feature = from; feature < to; feature++) {
        Split split = allowed.get(feature) ? bestOn(bud, feature, best, screen) : null;
        best = split != null && split.beats(best) ? split : best;
      }
      return best;
    }

    private @Nullable Split bestOn(Bud bud, int feature, @Nullable Split rival, CutScreen screen) {
      SplitSearch search = new SplitSearch(rules, newton, layout, eraCount, bud, feature);
      FeatureCuts cuts = bins.features().get(feature);
      int absent = cuts.bin(bins.schema().absentValue());
      if (cuts.categorical()) {
        return search.amongCategories(groupRows, absent);
      }
      return rival != null && search.isHopeless(rival, screen) ? null : search.amongNumbers(absent);
    }
  }
}
