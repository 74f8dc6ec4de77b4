package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Chooses how each tree is scored for a lone row, and prices the result.
final class RowCosts {
  /// The trees of each kernel that has one in each lane, in the order in which it takes them.
  record Split(List<Integer> byLevels, List<Integer> bySweep) {
    static final Split NONE = new Split(List.of(), List.of());
  }

  private final List<TreeShape> shapes;
  private final Columns columns;
  private final boolean symmetric;
  private final double[] depths;

  RowCosts(RankedForest forest, boolean symmetric) {
    this.symmetric = symmetric;
    this.shapes = forest.shapes;
    this.columns = forest.columns;
    this.depths =
        shapes.stream().mapToDouble(shape -> Costs.walkDepth(forest.packed, shape)).toArray();
  }

  /// Every tree in one kernel.
  static Split all(List<TreeShape> shapes, Kernel kernel) {
    IntStream trees = IntStream.range(0, shapes.size());
    return kernel == Kernel.LEVELS
        ? new Split(largestFirst(shapes, trees, TreeShape::height), List.of())
        : new Split(List.of(), largestFirst(shapes, trees, TreeShape::leafCount));
  }

  /// The cheapest of: each tree in the kernel that suits it, or as many as possible in either one,
  /// which leaves fewer lanes empty.
  Split cheapest() {
    if (columns.count() > LaneTests.MAX_COLUMNS) {
      return Split.NONE;
    }
    if (symmetric) {
      return split(_ -> true);
    }
    return Stream.<Predicate<TreeShape>>of(
            shape -> levelsCost(shape) < sweepCost(shape), _ -> true, _ -> false)
        .map(this::split)
        .min(Comparator.comparingDouble(this::ranked))
        .orElseThrow();
  }

  /// The cycles of a [RowProgram].
  double ranked(Split split) {
    return Arrays.stream(depths).sum() * Costs.WALK_STEP
        - vectors(split.byLevels).mapToDouble(group -> saving(group, this::levelsCost)).sum()
        - vectors(split.bySweep).mapToDouble(group -> saving(group, this::sweepCost)).sum()
        + depths.length * Costs.ROW_TREE
        + columns.channels().size() * Costs.ROW_CHANNEL
        + columns.count() * Costs.ROW_COLUMN;
  }

  /// The cycles of a row that a block does not save, as it too walks the trees with these kernels.
  double stillWalked(List<Kernel> blockKernels) {
    return IntStream.range(0, depths.length)
        .filter(tree -> blockKernels.get(tree).walks())
        .mapToDouble(tree -> depths[tree] * Costs.WALK_STEP)
        .sum();
  }

  /// The cycles of a [PlainProgram], which wins when a row meets few of the forest's columns.
  double plain() {
    return (Arrays.stream(depths).sum() + depths.length) * Costs.PLAIN_STEP;
  }

  private Split split(Predicate<TreeShape> prefersLevels) {
    IntPredicate byLevels =
        tree ->
            shapes.get(tree).height() <= Paths.MAX_HEIGHT && prefersLevels.test(shapes.get(tree));
    IntPredicate bySweep =
        tree -> !byLevels.test(tree) && shapes.get(tree).leafCount() <= Sweep.MAX_EXITS;
    return new Split(
        worthwhile(byLevels, TreeShape::height, this::levelsCost),
        worthwhile(bySweep, TreeShape::leafCount, this::sweepCost));
  }

  /// Leaves out each vector of trees that is quicker to walk.
  private List<Integer> worthwhile(
      IntPredicate fits, ToIntFunction<TreeShape> size, ToDoubleFunction<TreeShape> cost) {
    return vectors(largestFirst(shapes, IntStream.range(0, shapes.size()).filter(fits), size))
        .filter(group -> saving(group, cost) > 0)
        .flatMap(List::stream)
        .toList();
  }

  /// A vector of trees is as slow as its largest.
  private double saving(List<Integer> group, ToDoubleFunction<TreeShape> cost) {
    return group.stream().mapToDouble(tree -> depths[tree]).sum() * Costs.WALK_STEP
        - cost.applyAsDouble(shapes.get(group.getFirst()));
  }

  private double levelsCost(TreeShape shape) {
    int height = Math.min(shape.height(), Paths.MAX_HEIGHT);
    return Costs.laneLevels(height, symmetric ? height : (1 << height) - 1, columns.count());
  }

  private double sweepCost(TreeShape shape) {
    return shape.splitCount() * Costs.laneStep(columns.count());
  }

  private static List<Integer> largestFirst(
      List<TreeShape> shapes, IntStream trees, ToIntFunction<TreeShape> size) {
    return trees
        .boxed()
        .sorted(Comparator.comparingInt(tree -> -size.applyAsInt(shapes.get(tree))))
        .toList();
  }

  private static Stream<List<Integer>> vectors(List<Integer> trees) {
    return trees.isEmpty()
        ? Stream.empty()
        : trees.stream().gather(Gatherers.windowFixed(VectorSupport.BYTES));
  }
}
