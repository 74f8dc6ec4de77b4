package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNullElseGet;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/// Decides which of a forest's programs are planned when, and gives the vector ones their scalar
/// stand-ins. [CheapestPlanner] decides what they are.
record ForestPlanner(PackedForest packed, int treeCount, Start start) {
  /// Fewer rows than this are better walked than taken through a block's program.
  private static final int MIN_BLOCK_ROWS = 4;

  /// A process that outlives this may be a service, which should have its plan before its traffic.
  private static final Duration SMALL_JOB_TIME = Duration.ofMillis(500);

  /// With fewer, the plain walk is fast enough for a service's first calls.
  private static final int MANY_TREES = 100;

  CpuPlan atOnce() {
    return new CpuPlan(complete(rank()));
  }

  /// A caller that has asked for vector kernels from the start gets those for blocks now. Any other
  /// begins with the plain walk, which needs no plan.
  CpuPlan inStages() {
    if (ColdStart.inEffect(start) == Start.SCALAR) {
      LaterPlan.OfPlainWalk calls = new LaterPlan.OfPlainWalk(packed, treeCount);
      CpuPlan plan =
          new CpuPlan(
              CheapestPlanner.plain(packed, treeCount),
              new LaterPlan(
                  use -> afterPlainWalk(calls.lastRowCount() < MIN_BLOCK_ROWS, use), calls));
      if (treeCount >= MANY_TREES) {
        plan.completeAfter(SMALL_JOB_TIME);
      }
      return plan;
    }
    Optional<RankedForest> ranked = rank();
    boolean vectors = ColdStart.plansVectors(start);
    Optional<Program> blocks = ranked.flatMap(forest -> CheapestPlanner.forBlocks(forest, vectors));
    if (blocks.isEmpty()) {
      return new CpuPlan(complete(ranked));
    }
    Program guarded =
        vectors
            ? coldStart(ranked.orElseThrow()).guard(blocks.get(), rowsToWarm(BLOCK_ROWS))
            : blocks.get();
    return new CpuPlan(
        withWalkedRows(guarded),
        new LaterPlan(use -> use.accept(complete(rank())), new LaterPlan.OfSmallCalls()));
  }

  /// Callers are waiting, so they get each scalar schedule as soon as it is there. Those with lone
  /// rows first get the direct walk, which needs no ranks.
  void afterPlainWalk(boolean forLoneRows, Consumer<Schedule> use) {
    if (forLoneRows) {
      use.accept(CheapestPlanner.unranked(packed, treeCount));
    }
    RankedForest forest = rank().orElse(null);
    if (forest == null) {
      if (!forLoneRows) {
        use.accept(CheapestPlanner.unranked(packed, treeCount));
      }
      return;
    }
    if (!forLoneRows) {
      CheapestPlanner.forBlocks(forest, false).map(this::withWalkedRows).ifPresent(use);
    }
    Schedule scalar = CheapestPlanner.ranked(forest, false);
    use.accept(scalar);
    if (ColdStart.plansVectors(start)) {
      CpuPlan standIn = new CpuPlan(scalar);
      use.accept(guardedVectors(forest, new ColdStart(start, () -> standIn)));
    }
  }

  private Schedule complete(Optional<RankedForest> ranked) {
    if (ranked.isEmpty()) {
      return CheapestPlanner.unranked(packed, treeCount);
    }
    RankedForest forest = ranked.get();
    if (!ColdStart.plansVectors(start)) {
      return CheapestPlanner.ranked(forest, false);
    }
    try {
      return guardedVectors(forest, coldStart(forest));
    } finally {
      Reference.reachabilityFence(forest);
    }
  }

  private ColdStart coldStart(RankedForest forest) {
    // A scalar plan may never be needed, and the ranked forest is too large to keep for it.
    WeakReference<RankedForest> ranked = new WeakReference<>(forest);
    return new ColdStart(
        start,
        () ->
            new CpuPlan(
                CheapestPlanner.ranked(
                    requireNonNullElseGet(ranked.get(), () -> rank().orElseThrow()), false)));
  }

  private Optional<RankedForest> rank() {
    return RankedForest.of(packed, treeCount);
  }

  private Schedule withWalkedRows(Program blocks) {
    return Schedule.of(PlainKernel.compile(packed, treeCount, 1), MIN_BLOCK_ROWS, blocks);
  }

  private static Schedule guardedVectors(RankedForest forest, ColdStart cold) {
    return CheapestPlanner.ranked(forest, true)
        .map((program, rowCount) -> cold.guard(program, rowsToWarm(rowCount)));
  }

  /// Strips have code for two vectors of rows and for one, and an odd number of vectors runs both.
  private static int rowsToWarm(int typicalRows) {
    int vectors = Math.ceilDiv(typicalRows, VectorSupport.BYTES) | 1;
    return typicalRows == 1
        ? 1
        : Math.min(vectors * VectorSupport.BYTES, BLOCK_ROWS - VectorSupport.BYTES);
  }
}
