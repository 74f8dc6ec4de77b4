package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/// The part of planning that a new JVM puts off until calls show that they need it. Cold planning
/// takes longer than a small job's scoring, and a long job needs only the program for blocks.
///
/// @param planner hands over each schedule that it makes, of which the last is complete
/// @param shortfall counts what the provisional schedule has done badly
record LaterPlan(Consumer<Consumer<Schedule>> planner, Shortfall shortfall) {
  /// Says when a provisional schedule has cost about as much as planning would.
  interface Shortfall {
    /// Counts a call that is about to run. Any thread may ask.
    boolean isReachedBy(int rowCount);
  }

  /// For the plain walk, which is slow at everything.
  static final class OfWork implements Shortfall {
    /// In trees times rows.
    private static final long LIMIT = 500_000;

    /// The walk is about this much slower for a lone row than for one of many.
    private static final int ROWS_PER_CALL = 16;

    private final AtomicLong work = new AtomicLong();
    private final int treeCount;

    OfWork(int treeCount) {
      this.treeCount = treeCount;
    }

    @Override
    public boolean isReachedBy(int rowCount) {
      return work.addAndGet((long) (rowCount + ROWS_PER_CALL) * treeCount) >= LIMIT;
    }
  }

  /// For a program of blocks alone. A small call after a full block is probably the tail of a large
  /// batch, and counts for little.
  static final class OfSmallCalls implements Shortfall {
    private static final int LIMIT = 1024;
    private static final int TAIL = 1;
    private static final int OWN_CALL = 32;

    private final AtomicLong weight = new AtomicLong();
    private volatile boolean afterFullBlock;

    @Override
    public boolean isReachedBy(int rowCount) {
      boolean small = rowCount < BLOCK_ROWS;
      int added = afterFullBlock ? TAIL : OWN_CALL;
      afterFullBlock = !small;
      return small && weight.addAndGet(added) >= LIMIT;
    }
  }
}
