package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.ForcedPrograms.cannotServe;
import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;

/// How a forest is scored on this processor: one program for blocks of rows, one for lone rows, and
/// the row count at which the first becomes cheaper.
public final class CpuPlan implements Executor {
  /// Bounds the sums of a block at 24 MiB.
  private static final int MAX_BLOCK_OUTPUTS = 4096;

  private final Program forBlocks;
  private final Program forRows;
  private final int minBlockRows;

  private CpuPlan(Program forBlocks, Program forRows, int minBlockRows) {
    this.forBlocks = forBlocks;
    this.forRows = forRows;
    this.minBlockRows = minBlockRows;
  }

  /// Plans the first `treeCount` trees of a validated forest with the kernels that suit them. With
  /// `scalarWhileCold`, scalar kernels answer until the JIT has compiled those.
  public static CpuPlan fastest(PackedForest packed, int treeCount, boolean scalarWhileCold) {
    RankedForest forest = RankedForest.of(packed, treeCount).orElse(null);
    if (forest == null) {
      return forced(packed, treeCount, Kernel.PLAIN);
    }
    if (!scalarWhileCold || !ColdStart.isEnabled()) {
      return cheapest(forest, VectorSupport.ENABLED);
    }
    CpuPlan scalar = null;
    if (ColdStart.isFirstLargePlan(treeCount)) {
      scalar = cheapest(forest, false);
      ColdStart.rehearse(scalar);
    }
    CpuPlan plan = cheapest(forest, true);
    if (!ColdStart.isNeeded(plan.forBlocks, BLOCK_ROWS) && !ColdStart.isNeeded(plan.forRows, 1)) {
      return plan;
    }
    // Planned now, so that the first call does not wait for it.
    scalar = scalar != null ? scalar : cheapest(forest, false);
    return new CpuPlan(
        ColdStart.over(plan.forBlocks, scalar, BLOCK_ROWS),
        ColdStart.over(plan.forRows, scalar, 1),
        plan.minBlockRows);
  }

  private static CpuPlan cheapest(RankedForest forest, boolean vectors) {
    // Stumps are symmetric too, but gain nothing from it.
    boolean symmetric =
        vectors
            && forest.isSymmetric()
            && forest.shapes.stream().anyMatch(shape -> shape.height() > 1);
    RowCosts costs = new RowCosts(forest, symmetric);
    RowCosts.Split lanes = vectors ? costs.cheapest() : RowCosts.Split.NONE;
    double rankedCost = costs.ranked(lanes);
    double plainCost = costs.plain();
    Program rows =
        rankedCost <= plainCost
            ? new RowProgram(forest, lanes, symmetric, vectors)
            : new PlainProgram(forest.packed, forest.shapes.size(), 1);
    if (forest.packed.outputCount() > MAX_BLOCK_OUTPUTS) {
      return new CpuPlan(rows, rows, 1);
    }
    BlockCosts.Choice choice =
        symmetric
            ? BlockCosts.all(forest, Kernel.SYMMETRIC)
            : vectors ? BlockCosts.cheapestWithVectors(forest) : BlockCosts.cheapestScalar(forest);
    BlockProgram blocks = new BlockProgram(forest, choice, vectors);
    double savedPerRow =
        Math.max(1, Math.min(rankedCost, plainCost) - costs.stillWalked(blocks.kernels()));
    double breakEven = Costs.BLOCK_MARGIN * blocks.fixedCost() / savedPerRow;
    return new CpuPlan(blocks, rows, Math.clamp((long) Math.ceil(breakEven), 2, BLOCK_ROWS));
  }

  /// Plans every tree, for every number of rows, with one kernel.
  ///
  /// @throws IllegalArgumentException if the kernel cannot score this forest in this JVM
  public static CpuPlan forced(PackedForest packed, int treeCount, Kernel kernel) {
    if (kernel == Kernel.PLAIN) {
      Program plain =
          new PlainProgram(
              packed, treeCount, packed.outputCount() > MAX_BLOCK_OUTPUTS ? 1 : BLOCK_ROWS);
      return new CpuPlan(plain, plain, 1);
    }
    if (kernel == Kernel.SHAP) {
      throw cannotServe(kernel, "it serves the SHAP output alone");
    }
    if (kernel.needsVectors() && !VectorSupport.ENABLED) {
      throw cannotServe(kernel, "it needs vectors; " + VectorSupport.obstacle().orElseThrow());
    }
    RankedForest forest =
        RankedForest.of(packed, treeCount)
            .orElseThrow(() -> cannotServe(kernel, ForcedPrograms.TOO_MANY_SPLITS));
    if (kernel == Kernel.LANES || kernel == Kernel.LEVELS) {
      Program lanes = ForcedPrograms.inLanes(forest, kernel);
      return new CpuPlan(lanes, lanes, 1);
    }
    Program blocks = ForcedPrograms.inBlocks(forest, kernel);
    Program rows =
        kernel == Kernel.WALK
            ? new RowProgram(forest, RowCosts.Split.NONE, false, VectorSupport.ENABLED)
            : blocks;
    return new CpuPlan(blocks, rows, 2);
  }

  /// Plans TreeSHAP; see [ShapProgram]. `sourcesByFeature` has the input columns that each of the
  /// forest's features stands for.
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public static CpuPlan shap(
      PackedForest forest, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    Program shap =
        new ShapProgram(
            forest, RankedForest.shapes(forest, treeCount), inputCount, sourcesByFeature);
    return new CpuPlan(shap, shap, 1);
  }

  /// The most rows that it takes at once.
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

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    (count < minBlockRows ? forRows : forBlocks).margins(rows, firstRow, count, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    (count < minBlockRows ? forRows : forBlocks).leaves(rows, firstRow, count, sink, scratch);
  }
}
