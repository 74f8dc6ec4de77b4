package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// How a forest is scored on this processor: one program for blocks of rows, one for lone rows, and
/// the row count at which the first becomes cheaper.
public final class CpuPlan {
  /// Bounds the sums of a block at 24 MiB.
  private static final int MAX_BLOCK_OUTPUTS = 4096;

  private final Program forBlocks;
  private final Program forRows;
  private final int minBlockRows;
  private final @Nullable Cold cold;

  /// The program that answers until the others' kernels have been compiled.
  private record Cold(Program scalar, ColdStart blocks, ColdStart rows) {}

  private CpuPlan(Program forBlocks, Program forRows, int minBlockRows) {
    this(forBlocks, forRows, minBlockRows, null);
  }

  private CpuPlan(Program forBlocks, Program forRows, int minBlockRows, @Nullable Cold cold) {
    this.forBlocks = forBlocks;
    this.forRows = forRows;
    this.minBlockRows = minBlockRows;
    this.cold = cold;
  }

  /// Plans the first `treeCount` trees of a validated forest with the kernels that suit them. With
  /// `scalarWhileCold`, the scalar walk answers until the JIT has compiled them.
  public static CpuPlan fastest(PackedForest forest, int treeCount, boolean scalarWhileCold) {
    Optional<Columns> columns = Columns.derive(forest, treeCount);
    if (columns.isEmpty()) {
      return forced(forest, treeCount, Kernel.PLAIN);
    }
    List<TreeShape> shapes = shapes(forest, treeCount);

    // Stumps are symmetric too, but gain nothing from it.
    boolean symmetric =
        VectorSupport.ENABLED
            && allSymmetric(shapes, columns.get())
            && shapes.stream().anyMatch(shape -> shape.height() > 1);
    RowCosts costs = new RowCosts(forest, shapes, columns.get(), symmetric);
    RowCosts.Split lanes = costs.cheapest();
    double rankedCost = costs.ranked(lanes);
    double plainCost = costs.plain();
    Program rows =
        rankedCost <= plainCost
            ? new RowProgram(forest, shapes, columns.get(), lanes, symmetric)
            : new PlainProgram(forest, treeCount, 1);
    if (forest.outputCount() > MAX_BLOCK_OUTPUTS) {
      return new CpuPlan(rows, rows, 1);
    }
    BlockProgram blocks =
        new BlockProgram(forest, shapes, columns.get(), symmetric ? Kernel.SYMMETRIC : null);
    double savedPerRow =
        Math.max(1, Math.min(rankedCost, plainCost) - costs.stillWalked(blocks.kernels()));
    double breakEven = Costs.BLOCK_MARGIN * blocks.fixedCost() / savedPerRow;
    int minBlockRows = Math.clamp((long) Math.ceil(breakEven), 2, BLOCK_ROWS);
    if (!scalarWhileCold
        || !(ColdStart.isNeeded(blocks, BLOCK_ROWS) || ColdStart.isNeeded(rows, 1))) {
      return new CpuPlan(blocks, rows, minBlockRows);
    }
    Program scalar =
        rows instanceof PlainProgram ? rows : RowProgram.scalar(forest, shapes, columns.get());
    return new CpuPlan(
        blocks,
        rows,
        minBlockRows,
        new Cold(
            scalar, new ColdStart(blocks, scalar, BLOCK_ROWS), new ColdStart(rows, scalar, 1)));
  }

  /// Plans every tree, for every number of rows, with one kernel.
  ///
  /// @throws IllegalArgumentException if the kernel cannot score this forest in this JVM
  public static CpuPlan forced(PackedForest forest, int treeCount, Kernel kernel) {
    if (kernel == Kernel.PLAIN) {
      Program plain =
          new PlainProgram(
              forest, treeCount, forest.outputCount() > MAX_BLOCK_OUTPUTS ? 1 : BLOCK_ROWS);
      return new CpuPlan(plain, plain, 1);
    }
    if (kernel == Kernel.SHAP) {
      throw cannotServe(kernel, "it serves the SHAP output alone");
    }
    if (kernel.needsVectors() && !VectorSupport.ENABLED) {
      throw cannotServe(kernel, "it needs vectors; " + VectorSupport.obstacle().orElseThrow());
    }
    Columns columns =
        Columns.derive(forest, treeCount)
            .orElseThrow(() -> cannotServe(kernel, "the model has too many distinct splits"));
    List<TreeShape> shapes = shapes(forest, treeCount);
    int mostLeaves = shapes.stream().mapToInt(TreeShape::leafCount).max().orElse(0);
    if ((kernel == Kernel.SWEEP || kernel == Kernel.LANES) && mostLeaves > Sweep.MAX_EXITS) {
      throw cannotServe(
          kernel,
          "it takes up to %d leaves and a tree has %d".formatted(Sweep.MAX_EXITS, mostLeaves));
    }
    if ((kernel == Kernel.TILES || kernel == Kernel.LEVELS)
        && shapes.stream().anyMatch(shape -> shape.height() > Paths.MAX_HEIGHT)) {
      throw cannotServe(kernel, "it takes trees of up to " + Paths.MAX_HEIGHT + " levels");
    }
    if (kernel == Kernel.SYMMETRIC && !allSymmetric(shapes, columns)) {
      throw cannotServe(kernel, "its trees are not symmetric");
    }
    if (kernel == Kernel.LANES || kernel == Kernel.LEVELS) {
      if (columns.count() > LaneTests.MAX_COLUMNS) {
        throw cannotServe(kernel, "the model has too many distinct splits");
      }
      Program lanes = new RowProgram(forest, shapes, columns, RowCosts.all(shapes, kernel), false);
      return new CpuPlan(lanes, lanes, 1);
    }
    Program blocks = new BlockProgram(forest, shapes, columns, kernel);
    Program rows =
        kernel == Kernel.WALK
            ? new RowProgram(forest, shapes, columns, RowCosts.Split.NONE, false)
            : blocks;
    return new CpuPlan(blocks, rows, 2);
  }

  /// Plans TreeSHAP; see [ShapProgram]. `sourcesByFeature` has the input columns that each of the
  /// forest's features stands for.
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public static CpuPlan shap(
      PackedForest forest, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    Program shap = new ShapProgram(forest, shapes(forest, treeCount), inputCount, sourcesByFeature);
    return new CpuPlan(shap, shap, 1);
  }

  /// The most rows that an executor takes at once.
  public int blockRows() {
    return BLOCK_ROWS;
  }

  /// Each tree's kernel for a full block.
  public List<Kernel> blockKernels() {
    return forBlocks.kernels();
  }

  /// Each tree's kernel for a lone row.
  public List<Kernel> rowKernels() {
    return forRows.kernels();
  }

  public Executor newExecutor() {
    return new Dispatcher();
  }

  private static boolean allSymmetric(List<TreeShape> shapes, Columns columns) {
    return shapes.stream().allMatch(shape -> SymmetricKernel.accepts(shape, columns));
  }

  private static List<TreeShape> shapes(PackedForest forest, int treeCount) {
    return IntStream.range(0, treeCount).mapToObj(tree -> new TreeShape(forest, tree)).toList();
  }

  static IllegalArgumentException cannotServe(Kernel kernel, String reason) {
    return new IllegalArgumentException(
        "the " + kernel.label() + " kernel cannot score this model: " + reason);
  }

  /// Makes each program's scratch memory on first use: a service may never score a block.
  private final class Dispatcher implements Executor {
    private @Nullable Executor blocks;
    private @Nullable Executor loneRows;
    private @Nullable Executor whileCold;

    @Override
    public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
      executorFor(count).margins(rows, firstRow, count, sink);
    }

    @Override
    public void leaves(Rows rows, int firstRow, int count, LeafSink sink) {
      executorFor(count).leaves(rows, firstRow, count, sink);
    }

    private Executor executorFor(int count) {
      if (cold != null && !(count < minBlockRows ? cold.rows : cold.blocks).isOver(count)) {
        if (whileCold == null) {
          whileCold = cold.scalar.newExecutor();
        }
        return whileCold;
      }
      if (count < minBlockRows) {
        if (loneRows == null) {
          loneRows = forRows.newExecutor();
        }
        return loneRows;
      }
      if (blocks == null) {
        blocks = forBlocks.newExecutor();
      }
      return blocks;
    }
  }
}
