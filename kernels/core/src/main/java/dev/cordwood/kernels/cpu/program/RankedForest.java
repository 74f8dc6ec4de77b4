package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// What every program of one plan is derived from. It is dropped once they have been made.
public final class RankedForest {
  /// The most levels of a tree that counts as symmetric.
  private static final int MAX_SYMMETRIC_HEIGHT = 2 * LeafPath.MAX_HEIGHT;

  public final PackedForest packed;
  public final List<TreeShape> shapes;
  public final RankColumns columns;

  private final boolean symmetric;
  private final boolean onlyStumps;
  private final Map<TreeShape, Double> walkDepths = new HashMap<>();
  private final Map<BitSet, LeafTable> leavesByNumbering = new HashMap<>();
  private final Map<Class<?>, Object> sharedByType = new HashMap<>();

  private RankedForest(PackedForest packed, int treeCount, RankColumns columns) {
    this.packed = packed;
    this.shapes = shapes(packed, treeCount);
    this.columns = columns;
    this.symmetric = shapes.stream().allMatch(this::isSymmetric);
    this.onlyStumps = shapes.stream().allMatch(shape -> shape.height() <= 1);
  }

  /// The first `treeCount` trees; empty when their columns would take too much memory.
  public static Optional<RankedForest> of(PackedForest packed, int treeCount) {
    return RankColumns.derive(packed, treeCount)
        .map(columns -> new RankedForest(packed, treeCount, columns));
  }

  public static List<TreeShape> shapes(PackedForest packed, int treeCount) {
    return IntStream.range(0, treeCount).mapToObj(tree -> new TreeShape(packed, tree)).toList();
  }

  /// The `ByteSplit` at a position of a tree.
  public int test(TreeShape tree, int at) {
    return columns.test(tree.node(at));
  }

  /// Whether every tree is full, at most 16 deep, and has one test at each depth.
  public boolean isSymmetric() {
    return symmetric;
  }

  /// Stumps are symmetric too, but gain nothing from it.
  public boolean gainsBySymmetry() {
    return symmetric && !onlyStumps;
  }

  /// Programs that number the leaves alike share one table of them.
  public LeafTable leaves(IntPredicate isByPath) {
    BitSet byPath = new BitSet();
    IntStream.range(0, shapes.size()).filter(isByPath).forEach(byPath::set);
    return leavesByNumbering.computeIfAbsent(
        byPath, key -> new LeafTable(packed, shapes, isByPath));
  }

  /// The forest's one instance of something that several kernels need.
  public <T> T shared(Class<T> type, Function<RankedForest, T> maker) {
    return type.cast(sharedByType.computeIfAbsent(type, key -> maker.apply(this)));
  }

  /// The share of rows that reach each position of a tree: by the training covers where the forest
  /// has them, else by the number of leaves below.
  public double[] shares(TreeShape shape) {
    return shares(packed, shape);
  }

  /// As [#shares(TreeShape)], for a forest that has no ranks.
  public static double[] shares(PackedForest packed, TreeShape shape) {
    double[] shares = new double[shape.size()];
    shares[0] = 1;
    for (int at = 0; at < shape.size(); at++) {
      if (!shape.isLeaf(at)) {
        double left = packed.cover(shape.node(shape.left(at)));
        double leftShare = left / (left + packed.cover(shape.node(shape.right(at))));
        if (!(leftShare >= 0 && leftShare <= 1)) {
          leftShare = (double) shape.leavesUnder(shape.left(at)) / shape.leavesUnder(at);
        }
        shares[shape.left(at)] = shares[at] * leftShare;
        shares[shape.right(at)] = shares[at] * (1 - leftShare);
      }
    }
    return shares;
  }

  /// The number of passes that a [Walker] spends on a tree. Its passes go on until most descents
  /// have ended, so this is one standard deviation more than the mean depth of a row's leaf.
  public double walkDepth(TreeShape shape) {
    return walkDepths.computeIfAbsent(shape, unused -> walkDepth(packed, shape));
  }

  /// As [#walkDepth(TreeShape)], for a forest that has no ranks.
  public static double walkDepth(PackedForest packed, TreeShape shape) {
    double[] shares = shares(packed, shape);
    double mean = 0;
    double meanSquare = 0;
    for (int at = 0; at < shape.size(); at++) {
      double share = shape.isLeaf(at) ? shares[at] : 0;
      mean += share * shape.depth(at);
      meanSquare += share * shape.depth(at) * shape.depth(at);
    }
    return mean + Math.sqrt(Math.max(0, meanSquare - mean * mean));
  }

  private boolean isSymmetric(TreeShape shape) {
    return shape.height() <= MAX_SYMMETRIC_HEIGHT
        && shape.leafCount() == 1 << shape.height()
        && IntStream.range(0, shape.splitCount())
            .allMatch(at -> test(shape, at) == test(shape, (1 << shape.depth(at)) - 1));
  }
}
