package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNullElseGet;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.block.BlockKernel;
import dev.cordwood.kernels.cpu.block.BlockPlanner;
import dev.cordwood.kernels.cpu.block.BlockProgram;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.block.WalkKernel;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.row.RowKernel;
import dev.cordwood.kernels.cpu.row.RowPlanner;
import dev.cordwood.kernels.cpu.row.RowProgram;
import dev.cordwood.kernels.cpu.walk.DirectKernel;
import dev.cordwood.kernels.cpu.walk.DirectPlanner;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;

/// How a forest is scored on this processor: one program for blocks of rows, one for lone rows, and
/// the row count at which the first becomes cheaper.
public final class CpuPlan implements Executor {
  /// Bounds the sums of a block at 24 MiB.
  private static final int MAX_BLOCK_OUTPUTS = 4096;

  /// A block must promise to repay its fixed cost this many times. Measured break-even sizes were
  /// 1.2 to 1.9 times the priced ones, and no batch may be slower than its rows one by one.
  private static final double BLOCK_MARGIN = 2;

  private static final double NO_RIVAL = Double.POSITIVE_INFINITY;

  private final Program forBlocks;
  private final Program forRows;
  private final int minBlockRows;

  private CpuPlan(Program forBlocks, Program forRows, int minBlockRows) {
    this.forBlocks = forBlocks;
    this.forRows = forRows;
    this.minBlockRows = minBlockRows;
  }

  CpuPlan(Program forAll) {
    this(forAll, forAll, 1);
  }

  /// Plans the first `treeCount` trees of a validated forest with the kernels that suit them.
  public static CpuPlan fastest(PackedForest packed, int treeCount, Start start) {
    RankedForest forest = RankedForest.of(packed, treeCount).orElse(null);
    if (forest == null) {
      return unranked(packed, treeCount);
    }
    if (!ColdStart.plansVectors(start)) {
      return cheapest(forest, false);
    }
    // A scalar plan may never be needed, and the ranked forest is too large to keep for it.
    WeakReference<RankedForest> ranked = new WeakReference<>(forest);
    ColdStart cold =
        new ColdStart(
            start,
            () ->
                cheapest(
                    requireNonNullElseGet(
                        ranked.get(), () -> RankedForest.of(packed, treeCount).orElseThrow()),
                    false));
    cold.rehearse(treeCount);
    CpuPlan plan = cheapest(forest, true).guardedBy(cold);
    Reference.reachabilityFence(forest);
    return plan;
  }

  private CpuPlan guardedBy(ColdStart cold) {
    return minBlockRows == 1
        ? new CpuPlan(cold.guard(forRows, 1))
        : new CpuPlan(cold.guard(forBlocks, BLOCK_ROWS), cold.guard(forRows, 1), minBlockRows);
  }

  private static CpuPlan cheapest(RankedForest forest, boolean vectors) {
    RowPlanner planner = new RowPlanner(forest);
    List<RowPlanner.Share> shares = planner.cheapest(Kernels.of(RowKernel.class, vectors));
    double rankedCost = planner.cost(shares);
    double plainCost = Kernels.PLAIN.cost(forest);
    double rowCost = Math.min(rankedCost, plainCost);
    DirectPlanner direct = forest.shared(DirectPlanner.class, DirectPlanner::new);
    Program rows = direct.forRows(rowCost).orElse(null);
    if (rows != null) {
      rowCost = direct.rowCost();
    } else if (rankedCost <= plainCost) {
      rows = new RowProgram(forest, shares, vectors);
    } else {
      rows = Kernels.PLAIN.compile(forest.packed, forest.shapes.size(), 1);
    }
    if (forest.packed.outputCount() > MAX_BLOCK_OUTPUTS) {
      return new CpuPlan(rows);
    }
    List<BlockKernel> blockKernels = Kernels.of(BlockKernel.class, vectors);
    DirectKernel kernel = direct.cheapestForBlocks(vectors);
    Optional<Program> walked =
        direct.hasLargeTrees()
            ? direct.forBlocks(kernel, BlockPlanner.leastCost(forest, blockKernels))
            : Optional.empty();
    if (walked.isPresent()) {
      return withBlocksFrom(direct.breakEven(kernel, rowCost), walked.get(), rows);
    }
    BlockProgram blocks = BlockPlanner.cheapest(forest, blockKernels, vectors);
    double savedPerRow = Math.max(1, rowCost - blocks.walkCost(forest));
    return withBlocksFrom(BLOCK_MARGIN * blocks.fixedCost() / savedPerRow, blocks, rows);
  }

  private static CpuPlan withBlocksFrom(double rowCount, Program blocks, Program rows) {
    return new CpuPlan(blocks, rows, Math.clamp((long) Math.ceil(rowCount), 2, BLOCK_ROWS));
  }

  /// For a forest whose ranks would take too much memory.
  private static CpuPlan unranked(PackedForest packed, int treeCount) {
    DirectPlanner direct = new DirectPlanner(packed, treeCount);
    Optional<Program> rows = direct.forRows(PlainKernel.cost(direct.steps(), treeCount));
    double breakEven = direct.breakEven(DirectKernel.SCALAR, direct.rowCost());
    return rows.map(lone -> directly(packed, direct, lone, breakEven))
        .orElseGet(() -> plain(packed, treeCount));
  }

  private static CpuPlan directly(
      PackedForest packed, DirectPlanner direct, Program rows, double minBlockRows) {
    Optional<Program> blocks =
        packed.outputCount() > MAX_BLOCK_OUTPUTS
            ? Optional.empty()
            : direct.forBlocks(DirectKernel.SCALAR, NO_RIVAL);
    return withBlocksFrom(minBlockRows, blocks.orElse(rows), rows);
  }

  private static CpuPlan plain(PackedForest packed, int treeCount) {
    int capacity = packed.outputCount() > MAX_BLOCK_OUTPUTS ? 1 : BLOCK_ROWS;
    return new CpuPlan(Kernels.PLAIN.compile(packed, treeCount, capacity));
  }

  /// Plans every tree, for every number of rows, with the kernel of that name.
  ///
  /// @throws IllegalArgumentException if the kernel cannot score this forest in this JVM
  public static CpuPlan forced(PackedForest packed, int treeCount, String name) {
    return switch (Kernels.named(name)) {
      case PlainKernel unused -> plain(packed, treeCount);
      case DirectKernel kernel -> {
        requireVectors(kernel);
        DirectPlanner direct = new DirectPlanner(packed, treeCount);
        Program program =
            (kernel.sweepsTops() ? direct.forBlocks(kernel, NO_RIVAL) : direct.forRows(NO_RIVAL))
                .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
        yield kernel.sweepsTops() ? new CpuPlan(program) : directly(packed, direct, program, 2);
      }
      case RowKernel kernel -> {
        RankedForest forest = acceptedBy(kernel, packed, treeCount);
        yield new CpuPlan(new RowProgram(forest, new RowPlanner(forest).only(kernel), true));
      }
      case WalkKernel kernel -> {
        RankedForest forest = acceptedBy(kernel, packed, treeCount);
        Program blocks = inBlocks(forest, kernel, VectorSupport.ENABLED);
        yield new CpuPlan(blocks, new RowProgram(forest, List.of(), VectorSupport.ENABLED), 2);
      }
      case BlockKernel kernel ->
          new CpuPlan(
              inBlocks(acceptedBy(kernel, packed, treeCount), kernel, kernel.needsVectors()));
      case Kernel kernel -> throw cannotServe(kernel, "it serves the SHAP output alone");
    };
  }

  private static void requireVectors(Kernel kernel) {
    if (kernel.needsVectors() && !VectorSupport.ENABLED) {
      throw cannotServe(kernel, "it needs vectors; " + VectorSupport.obstacle().orElseThrow());
    }
  }

  private static RankedForest acceptedBy(Kernel kernel, PackedForest packed, int treeCount) {
    requireVectors(kernel);
    RankedForest forest =
        RankedForest.of(packed, treeCount)
            .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
    for (TreeShape tree : forest.shapes) {
      Optional<String> refusal = kernel.refusal(forest, tree);
      if (refusal.isPresent()) {
        throw cannotServe(kernel, refusal.get());
      }
    }
    return forest;
  }

  private static Program inBlocks(RankedForest forest, BlockKernel kernel, boolean vectors) {
    return BlockPlanner.only(forest, kernel, vectors)
        .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
  }

  private static IllegalArgumentException cannotServe(Kernel kernel, String reason) {
    return new IllegalArgumentException(
        "the " + kernel.name() + " kernel cannot score this model: " + reason);
  }

  /// Plans TreeSHAP; see [ShapKernel#compile].
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public static CpuPlan shap(
      PackedForest forest, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    return new CpuPlan(Kernels.SHAP.compile(forest, treeCount, inputCount, sourcesByFeature));
  }

  /// The most rows that it takes at once.
  public int blockRows() {
    return BLOCK_ROWS;
  }

  /// The name of each tree's kernel for a full block.
  public List<String> blockKernels() {
    return forBlocks.kernels();
  }

  /// The name of each tree's kernel for a lone row.
  public List<String> rowKernels() {
    return forRows.kernels();
  }

  /// Whether calls of some size now run vector code.
  public boolean usesVectors() {
    return forBlocks.usesVectors() || forRows.usesVectors();
  }

  Program programFor(int rowCount) {
    return rowCount < minBlockRows ? forRows : forBlocks;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    programFor(count).margins(rows, firstRow, count, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    programFor(count).leaves(rows, firstRow, count, sink, scratch);
  }
}
