package dev.cordwood.cli;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/// Keeps a long run's memory in proportion to its live data.
///
/// Java 25's serial collector lets the old generation grow to the heap's limit before it collects
/// there. Each row group that a job has read, and each model that a server has replaced, would so
/// stay resident. This asks for a full collection whenever the heap holds much more than the last
/// one left.
final class HeapKeeper implements Runnable {
  /// Twice the young generation that the launchers choose.
  static final long SLACK_BYTES = 96 << 20;

  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

  private long liveBytes;

  static void start() {
    Thread keeper = new Thread(new HeapKeeper(), "cordwood-heap");
    keeper.setDaemon(true);
    keeper.start();
  }

  @Override
  public void run() {
    Runtime runtime = Runtime.getRuntime();
    while (true) {
      LockSupport.parkNanos(INTERVAL_NANOS);
      collectIfDue(() -> runtime.totalMemory() - runtime.freeMemory(), runtime::gc);
    }
  }

  /// Waiting for live data to double keeps the collections of a growing heap few.
  void collectIfDue(LongSupplier usedBytes, Runnable collector) {
    if (usedBytes.getAsLong() > 2 * liveBytes + SLACK_BYTES) {
      collector.run();
      liveBytes = usedBytes.getAsLong();
    }
  }
}
