package dev.cordwood.trainer.boost.grow;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.BitSet;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;

/// Grows one tree from histograms, always splitting the waiting leaf that comes first: the one that
/// gains most, or in depth-wise growth the one of the highest level that does.
public final class TreeGrower {
  private final TrainingBackend backend;
  private final FeatureBins bins;
  private final GrowthRules rules;
  private final double bound;
  private final Interactions interactions;
  private final int eraCount;
  private final SplitFinder hostFinder;

  /// No leaf's value is further from 0 than `bound`.
  public TreeGrower(
      TrainingBackend backend,
      FeatureBins bins,
      int eraCount,
      GrowthRules rules,
      double bound,
      ThreadTeam team) {
    this.backend = backend;
    this.bins = bins;
    this.rules = rules;
    this.bound = bound;
    this.interactions = new Interactions(rules.interactions(), bins.features().size());
    this.eraCount = eraCount;
    this.hostFinder = new HistogramSplitFinder(backend, bins, eraCount, rules, team);
  }

  /// Fills `tree` with leaf values that still lack the learning rate. Each leaf may split only the
  /// `features` that are drawn for it.
  public void grow(int output, FixedPoint scale, BitSet features, SplitDraw draw, TreeArena tree) {
    tree.reset();
    backend.beginTree(output, scale, features);
    SplitFinder finder =
        backend
            .deviceSearch()
            .<SplitFinder>map(
                device ->
                    new DeviceSplitFinder(
                        device,
                        bins,
                        eraCount,
                        rules,
                        () -> rules.maxLeaves() - tree.leafCount(),
                        rules.interactions().isEmpty() && draw.count() >= features.cardinality()))
            .orElse(hostFinder);
    new GrowingTree(finder, new NewtonStep(rules, scale), features, draw, tree).run();
  }

  /// Which of two waiting leaves is split first, but for ties. Without a limit all are split in the
  /// end, and taking the deepest first keeps few histograms waiting.
  static Comparator<OpenLeaf> turnOrder(GrowthRules rules) {
    int byDepth = rules.depthWise() ? 1 : rules.maxLeaves() == GrowthRules.UNLIMITED ? -1 : 0;
    return Comparator.<OpenLeaf>comparingInt(leaf -> byDepth * leaf.depth)
        .thenComparingDouble(leaf -> -requireNonNull(leaf.split).gain());
  }

  private final class GrowingTree {
    private final SplitFinder finder;
    private final NewtonStep newton;
    private final BitSet features;
    private final SplitDraw draw;
    private final TreeArena tree;
    private final NavigableSet<OpenLeaf> waiting =
        new TreeSet<>(turnOrder(rules).thenComparingInt(leaf -> leaf.node));

    GrowingTree(
        SplitFinder finder, NewtonStep newton, BitSet features, SplitDraw draw, TreeArena tree) {
      this.finder = finder;
      this.newton = newton;
      this.features = features;
      this.draw = draw;
      this.tree = tree;
    }

    void run() {
      GradientSums all =
          finder.beginTree(new SplitFinder.Terms(newton, features, this::candidates));
      double value = newton.value(all.gradient(), all.hessian(), rules.l2(), -bound, bound);
      OpenLeaf root = new OpenLeaf(TreeArena.ROOT, 0, all, value, -bound, bound, new BitSet());
      addToTree(root);
      finder.searchRoot(root);
      queue(root);
      while (!waiting.isEmpty()) {
        split(waiting.removeFirst());
        // The last in line would never get their turn, so they need no histogram.
        while (waiting.size() > rules.maxLeaves() - tree.leafCount()) {
          finder.release(waiting.removeLast());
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
      if (!finder.movesRows()) {
        backend.split(parent.node, split.test(), first);
      }
      int direction = rules.monotone().getOrDefault(split.test().feature(), 0);
      OpenLeaf left = parent.child(split, first, true, direction);
      OpenLeaf right = parent.child(split, first, false, direction);
      addToTree(left);
      addToTree(right);
      if (maySplit(left) || maySplit(right)) {
        finder.searchChildren(parent, left, right);
        queue(left);
        queue(right);
      }
      finder.release(parent);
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

    private boolean maySplit(OpenLeaf leaf) {
      return tree.leafCount() < rules.maxLeaves()
          && leaf.depth < rules.maxDepth()
          && leaf.sums.count() >= 2L * rules.minLeafRows();
    }

    private void queue(OpenLeaf leaf) {
      if (leaf.split != null) {
        waiting.add(leaf);
        if (leaf.depth + 1 < rules.maxDepth()) {
          boolean leftIsSmaller = 2 * leaf.split.left().count() <= leaf.sums.count();
          backend.expectSplit(leaf.node, leaf.split.test(), leftIsSmaller);
        }
      }
    }

    private BitSet candidates(OpenLeaf leaf) {
      BitSet allowed = maySplit(leaf) ? interactions.allowedAfter(leaf.path) : new BitSet();
      allowed.and(features);
      return draw.among(allowed, leaf.route);
    }
  }
}
