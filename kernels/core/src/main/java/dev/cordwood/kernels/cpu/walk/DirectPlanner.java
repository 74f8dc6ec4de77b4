package dev.cordwood.kernels.cpu.walk;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.cpu.block.BlockProgram;
import dev.cordwood.kernels.cpu.block.TreeTops;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/// Prices the [DirectKernel] for one forest, and compiles it once it is asked for a program.
public final class DirectPlanner {
  // The cycles of a step: a lone row's, and one in a block.
  private static final double ROW_STEP_COST = 4;
  private static final double BLOCK_STEP_COST = 3;

  // The same in a forest with categorical splits.
  private static final double ROW_SET_STEP_COST = 10;
  private static final double BLOCK_SET_STEP_COST = 6;

  // The cycles to make one value's keys, and to start one descent and add its leaf.
  private static final double KEY_COST = 3;
  private static final double TREE_COST = 4;

  /// The cycles to prefetch one cache line, while other work competes for the memory.
  private static final double LINE_COST = 8;

  /// What a lone row's step costs more when it misses the second-level cache.
  private static final double MISS_COST = 8;

  /// The words that stay in that cache from one lone row to the next.
  private static final double CACHED_WORDS = 1 << 16;

  /// The cycles to take a block through a tree, however few its rows.
  private static final double PASSES_COST = 400;

  /// Bounds the keys of a block at 4 MiB.
  private static final int MAX_BLOCK_KEYS = 1 << 20;

  /// What planning holds for each node at its peak.
  private static final long PLANNING_BYTES = 56;

  private final PackedForest forest;
  private final List<TreeShape> shapes;
  private final double[] depths;
  private final double rowStepCost;
  private final double blockStepCost;
  private int inputCount;
  private boolean isCompiled;
  private @Nullable DirectCode code;

  public DirectPlanner(RankedForest forest) {
    this(forest.packed, forest.shapes, forest::walkDepth, forest.columns.channels().size());
  }

  /// For the first `treeCount` trees of a forest that has no ranks.
  public DirectPlanner(PackedForest forest, int treeCount) {
    this(
        forest,
        RankedForest.shapes(forest, treeCount),
        shape -> RankedForest.walkDepth(forest, shape),
        forest.count(Section.FEATURE_COLUMNS));
  }

  private DirectPlanner(
      PackedForest forest,
      List<TreeShape> shapes,
      ToDoubleFunction<TreeShape> walkDepth,
      int inputCount) {
    this.forest = forest;
    this.shapes = shapes;
    this.depths = shapes.stream().mapToDouble(walkDepth).toArray();
    this.inputCount = inputCount;
    boolean hasSets = forest.count(Section.SET_ENDS) > 0;
    this.rowStepCost = hasSets ? ROW_SET_STEP_COST : ROW_STEP_COST;
    this.blockStepCost = hasSets ? BLOCK_SET_STEP_COST : BLOCK_STEP_COST;
  }

  /// Whether planning would take no more than a quarter of the heap. A forest's own nodes are off
  /// the heap, so one that is scored straight from them may be far larger than that.
  public static boolean fitsTheHeap(PackedForest forest) {
    return forest.count(Section.NODES) * PLANNING_BYTES <= Runtime.getRuntime().maxMemory() / 4;
  }

  /// The cycles for a lone row while the nodes are in the cache, as all kernels are priced.
  public double rowCost() {
    return cost(0, rowStepCost);
  }

  /// The cycles that a lone row also waits for the nodes that are not in the cache.
  public double missCost() {
    double cachedLevels = Math.log(Math.max(1, CACHED_WORDS / shapes.size())) / Math.log(2);
    return stepsBelow(cachedLevels) * MISS_COST;
  }

  /// The steps of one row in all the trees.
  public double steps() {
    return stepsBelow(0);
  }

  /// Whether the ranked kernels would have to walk a tree too. Otherwise blocks are left to them.
  public boolean hasLargeTrees() {
    return shapes.stream().anyMatch(shape -> shape.leafCount() > LeafTable.BYTE_LEAVES);
  }

  public DirectKernel cheapestForBlocks(boolean vectors) {
    return vectors && blockCost(DirectKernel.SWEPT) < blockCost(DirectKernel.SCALAR)
        ? DirectKernel.SWEPT
        : DirectKernel.SCALAR;
  }

  /// The number of rows from which a block is faster than lone rows of that price.
  public double breakEven(DirectKernel kernel, double loneRowCost) {
    double saved = loneRowCost + missCost() - costPerBlockRow(kernel);
    double lines = shapes.stream().mapToDouble(TreeShape::size).sum() / NodeArray.WORDS_PER_LINE;
    double fixed = lines * LINE_COST + shapes.size() * PASSES_COST + sweepCost(kernel);
    return fixed / Math.max(1, saved);
  }

  /// Empty if the kernel cannot take the forest, or its [#rowCost] is no less than a rival's.
  public Optional<Program> forRows(double rivalCost) {
    return codeIf(() -> rowCost() < rivalCost).map(DirectRows::new);
  }

  /// Empty if the kernel cannot take the forest, if a block's keys would take too much memory, or
  /// if a full block takes no fewer cycles than a rival's.
  public Optional<Program> forBlocks(DirectKernel kernel, double rivalCost) {
    return codeIf(() -> blockCost(kernel) < rivalCost)
        .filter(compiled -> (long) BLOCK_ROWS << compiled.reader().slotBits <= MAX_BLOCK_KEYS)
        .flatMap(
            compiled ->
                kernel.sweepsTops()
                    ? TreeTops.of(forest, shapes, blockStepCost)
                        .map(tops -> new DirectBlocks(compiled, shapes, tops))
                    : Optional.of(new DirectBlocks(compiled, shapes, null)));
  }

  /// It asks again after compiling, which can raise the prices: see [FineCuts#layers].
  private Optional<DirectCode> codeIf(BooleanSupplier pays) {
    if (!isCompiled && pays.getAsBoolean()) {
      code = DirectCode.of(forest, shapes).orElse(null);
      inputCount = code == null ? inputCount : code.reader().inputCount();
      isCompiled = true;
    }
    return pays.getAsBoolean() ? Optional.ofNullable(code) : Optional.empty();
  }

  private double blockCost(DirectKernel kernel) {
    return costPerBlockRow(kernel) * BLOCK_ROWS + sweepCost(kernel);
  }

  private double costPerBlockRow(DirectKernel kernel) {
    return kernel.sweepsTops()
        ? cost(TreeTops.levels(blockStepCost), blockStepCost) + inputCount * BlockProgram.RANK_COST
        : cost(0, blockStepCost);
  }

  private double sweepCost(DirectKernel kernel) {
    return kernel.sweepsTops()
        ? shapes.stream().mapToDouble(shape -> TreeTops.cost(shape, blockStepCost)).sum()
        : 0;
  }

  private double cost(double skippedLevels, double stepCost) {
    return stepsBelow(skippedLevels) * stepCost + shapes.size() * TREE_COST + inputCount * KEY_COST;
  }

  private double stepsBelow(double skippedLevels) {
    return Arrays.stream(depths).map(depth -> Math.max(0, depth - skippedLevels)).sum();
  }
}
