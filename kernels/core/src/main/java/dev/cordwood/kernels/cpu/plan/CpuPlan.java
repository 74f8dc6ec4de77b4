package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.ScalarNotice;
import dev.cordwood.kernels.cpu.jit.WarmUpThread;
import dev.cordwood.kernels.cpu.plan.Schedule.Piece;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.layout.PackedForest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/// How a forest is scored on this processor: programs for lone rows, for strips of rows and for
/// whole blocks, and the [Schedule] that picks among them by the size of a call.
///
/// A JVM's first plan starts with a provisional schedule, and leaves the rest to a [LaterPlan] on
/// the background thread.
public final class CpuPlan implements Executor {
  private volatile Schedule schedule;

  /// Null if the schedule is complete, or is about to be.
  private final AtomicReference<@Nullable LaterPlan> later = new AtomicReference<>();

  /// Opens when calls have shown that they need the rest.
  private final CountDownLatch wanted = new CountDownLatch(1);

  CpuPlan(Schedule schedule) {
    this.schedule = schedule;
  }

  CpuPlan(Program forAll) {
    this(Schedule.of(forAll));
  }

  CpuPlan(Schedule provisional, LaterPlan later) {
    this.schedule = provisional;
    this.later.set(later);
  }

  /// Plans the first `treeCount` trees of a validated forest with the kernels that suit them.
  public static CpuPlan fastest(PackedForest packed, int treeCount, Start start) {
    ForestPlanner planner = new ForestPlanner(packed, treeCount, start);
    return ColdStart.mayPutOffPlanning(start) ? planner.inStages() : planner.atOnce();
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
    Schedule now = scheduleFor(count);
    for (int done = 0; done < count; ) {
      Piece piece = now.firstPiece(count - done);
      piece.program().margins(rows, firstRow + done, piece.rowCount(), sink, scratch);
      done += piece.rowCount();
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    Schedule now = scheduleFor(count);
    for (int done = 0; done < count; ) {
      Piece piece = now.firstPiece(count - done);
      piece.program().leaves(rows, firstRow + done, piece.rowCount(), sink, scratch);
      done += piece.rowCount();
    }
  }

  /// Completes the plan after that time, unless calls have asked for it sooner.
  void completeAfter(Duration delay) {
    WarmUpThread.submit(
        this,
        plan -> {
          try {
            var unused = plan.wanted.await(delay.toNanos(), TimeUnit.NANOSECONDS);
            plan.complete();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
  }

  private Schedule scheduleFor(int rowCount) {
    LaterPlan rest = later.get();
    if (rest != null && wanted.getCount() > 0 && rest.shortfall().isReachedBy(rowCount)) {
      wanted.countDown();
      WarmUpThread.submit(this, CpuPlan::complete);
    }
    return schedule;
  }

  private void complete() {
    LaterPlan rest = later.getAndSet(null);
    if (rest == null) {
      return;
    }
    try {
      rest.planner().accept(better -> schedule = better);
    } catch (OutOfMemoryError full) {
      ScalarNotice.give("Planning faster ones ran out of heap; raise -Xmx.");
    }
  }
}
