package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.Hardware;

/// Bounds the work of a launch, since a system resets a card that keeps its display waiting, which
/// on Windows is after 2 s.
///
/// Work is counted in instructions. The bound is an estimate from the worst case: one group on each
/// compute unit, and a cache miss of 500 ns in every 16 instructions. A launch then takes 33 ms.
record LaunchBudget(Hardware hardware) {
  /// What one launch may ask of each compute unit.
  private static final long UNIT_WORK = 1L << 28;

  /// A driver may send queued launches as one, so the host waits after this much work.
  static final long QUEUE_WORK = 8 * UNIT_WORK;

  /// Fewer threads than this on a compute unit finish no sooner.
  private static final int MIN_THREADS = 256;

  /// The most work for each of this many threads.
  long costLimit(long threads) {
    return Math.max(1, UNIT_WORK / threadsOnUnit(threads));
  }

  /// The most rows, and at least one, if each may cost this much in a launch.
  int rowLimit(long cost) {
    long rows = UNIT_WORK / Math.max(1, cost) * hardware.computeUnits();
    return Math.clamp(rows, 1, Integer.MAX_VALUE);
  }

  /// What a launch asks of each compute unit.
  long work(long threads, long cost) {
    return threadsOnUnit(threads) * cost;
  }

  private long threadsOnUnit(long threads) {
    return Math.max(MIN_THREADS, Math.ceilDiv(threads, hardware.computeUnits()));
  }
}
