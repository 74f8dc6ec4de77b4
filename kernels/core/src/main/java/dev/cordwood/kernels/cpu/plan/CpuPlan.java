package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNullElseGet;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.plan.Schedule.Piece;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;

/// How a forest is scored on this processor: programs for lone rows, for strips of rows and for
/// whole blocks, and the [Schedule] that picks among them by the size of a call.
public final class CpuPlan implements Executor {
  private final Schedule schedule;

  CpuPlan(Schedule schedule) {
    this.schedule = schedule;
  }

  CpuPlan(Program forAll) {
    this(Schedule.of(forAll));
  }

  /// Plans the first `treeCount` trees of a validated forest with the kernels that suit them.
  public static CpuPlan fastest(PackedForest packed, int treeCount, Start start) {
    RankedForest forest = RankedForest.of(packed, treeCount).orElse(null);
    if (forest == null) {
      return new CpuPlan(CheapestPlanner.unranked(packed, treeCount));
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
    try {
      cold.rehearse(treeCount);
      return cheapest(forest, true).guardedBy(cold);
    } finally {
      Reference.reachabilityFence(forest);
    }
  }

  private CpuPlan guardedBy(ColdStart cold) {
    return new CpuPlan(
        schedule.map((program, rowCount) -> cold.guard(program, rowsToWarm(rowCount))));
  }

  /// Strips have code for two vectors of rows and for one, and an odd number of vectors runs both.
  private static int rowsToWarm(int typicalRows) {
    int vectors = Math.ceilDiv(typicalRows, VectorSupport.BYTES) | 1;
    return typicalRows == 1
        ? 1
        : Math.min(vectors * VectorSupport.BYTES, BLOCK_ROWS - VectorSupport.BYTES);
  }

  private static CpuPlan cheapest(RankedForest forest, boolean vectors) {
    return new CpuPlan(CheapestPlanner.ranked(forest, vectors));
  }

  /// Plans every tree, for every number of rows, with the kernel of that name.
  ///
  /// @throws IllegalArgumentException if the kernel cannot score this forest in this JVM
  public static CpuPlan forced(PackedForest packed, int treeCount, String name) {
    return new CpuPlan(ForcedPlanner.plan(packed, treeCount, Kernels.named(name)));
  }

  /// The most rows that it takes at once.
  public int blockRows() {
    return BLOCK_ROWS;
  }

  /// The name of each tree's kernel for a full block.
  public List<String> blockKernels() {
    return programFor(BLOCK_ROWS).kernels();
  }

  /// The name of each tree's kernel for a lone row.
  public List<String> rowKernels() {
    return programFor(1).kernels();
  }

  /// Whether calls of some size now run vector code.
  public boolean usesVectors() {
    return schedule.typicalPieces().stream().anyMatch(piece -> piece.program().usesVectors());
  }

  Program programFor(int rowCount) {
    return schedule.firstPiece(rowCount).program();
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    for (int done = 0; done < count; ) {
      Piece piece = schedule.firstPiece(count - done);
      piece.program().margins(rows, firstRow + done, piece.rowCount(), sink, scratch);
      done += piece.rowCount();
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    for (int done = 0; done < count; ) {
      Piece piece = schedule.firstPiece(count - done);
      piece.program().leaves(rows, firstRow + done, piece.rowCount(), sink, scratch);
      done += piece.rowCount();
    }
  }
}
