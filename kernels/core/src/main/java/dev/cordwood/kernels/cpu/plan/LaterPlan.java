package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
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

  /// For the plain walk, which is slow at everything. Every call counts as a full block, so that a
  /// service has its plan after a few dozen.
  static final class OfPlainWalk implements Shortfall {
    /// In trees times rows. That is a tenth of a second or two, less than cold planning takes.
    private static final long WORK = 8_000_000;

    private static final int LARGE_TREE_NODES = 512;
    private static final int SLOWDOWN = 16;

    /// A small forest is planned sooner, as that costs little.
    private static final int MOST_CALLS = 64;

    private final AtomicLong callsLeft;
    private volatile int lastRowCount = BLOCK_ROWS;

    /// Large trees, and those with categories, are walked many times as slowly.
    OfPlainWalk(PackedForest forest, int treeCount) {
      long work = (long) BLOCK_ROWS * Math.max(1, treeCount);
      boolean slow =
          forest.count(Section.SET_ENDS) > 0
              || forest.count(Section.NODES) > (long) LARGE_TREE_NODES * forest.treeCount();
      this.callsLeft = new AtomicLong(Math.min(MOST_CALLS, WORK / work / (slow ? SLOWDOWN : 1)));
    }

    @Override
    public boolean isReachedBy(int rowCount) {
      lastRowCount = rowCount;
      return callsLeft.decrementAndGet() < 0;
    }

    /// The size of the last call that it counted, or a full block before the first.
    int lastRowCount() {
      return lastRowCount;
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
