package dev.cordwood.bench.duel;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/// Has a worker make its calls until it is really warm.
///
/// A steady time does not show that, since scalar kernels answer steadily while the vector ones are
/// compiled. What does is that no other thread of the process has work left, be it the JIT's or the
/// scorer's own, and that calls have stopped allocating.
final class WarmUp {
  private static final Duration WINDOW = Duration.ofMillis(200);
  private static final Duration LIMIT = Duration.ofSeconds(60);

  /// Above the share of one tick of the process's clock, which has steps of 10 ms.
  private static final double BACKGROUND_SHARE = 0.08;

  private static final int QUIET_WINDOWS = 3;

  /// Calls that still allocate may be waiting for a rarely run method to be compiled. After so many
  /// quiet windows, they are taken to allocate for good, which the tables then show.
  private static final int QUIET_WINDOWS_WHILE_ALLOCATING = 12;

  private WarmUp() {}

  /// @throws IllegalStateException if the worker has not settled by the time limit
  static void run(Worker worker, Collection<Job> jobs) throws IOException {
    boolean isCordwood = worker.engine.isCordwood();
    // A peer's trees run in native code, and its binding is warmed soonest by its smallest calls.
    // A call's second thread would pass for a compiler, and runs the same kernels as the first.
    List<Job> warmed =
        jobs.stream()
            .filter(job -> !job.call().usesTwoCores())
            .sorted(Comparator.comparingInt(Job::rows))
            .limit(isCordwood ? jobs.size() : 1)
            .toList();
    Duration turn = WINDOW.dividedBy(warmed.size());
    long deadline = System.nanoTime() + LIMIT.toNanos();
    int quietWindows = 0;
    while (System.nanoTime() - deadline < 0) {
      Worker.CpuTime before = worker.cpuTime();
      boolean allocates = false;
      for (Job job : warmed) {
        allocates |= worker.time(job, turn).bytes() > 0;
      }
      quietWindows = isQuiet(before, worker.cpuTime()) ? quietWindows + 1 : 0;
      int needed = !isCordwood ? 1 : allocates ? QUIET_WINDOWS_WHILE_ALLOCATING : QUIET_WINDOWS;
      if (quietWindows >= needed) {
        return;
      }
    }
    throw new IllegalStateException(
        worker.engine.title + " was still compiling after " + LIMIT.toSeconds() + " s");
  }

  private static boolean isQuiet(Worker.CpuTime before, Worker.CpuTime after) {
    long caller = after.caller() - before.caller();
    long others = after.process() - before.process() - caller;
    return others <= Math.max(BACKGROUND_SHARE * caller, BACKGROUND_SHARE * WINDOW.toNanos());
  }
}
