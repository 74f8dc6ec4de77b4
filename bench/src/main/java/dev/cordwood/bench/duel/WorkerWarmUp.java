package dev.cordwood.bench.duel;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/// Has a worker make its calls until it is really warm.
///
/// A steady time does not show that, since scalar kernels answer steadily while the vector ones are
/// compiled. What does is that no other thread of the process has work left, be it the JIT's or the
/// scorer's own, and that calls have stopped allocating.
final class WorkerWarmUp {
  /// In the calling thread's processor time, which on a busy machine passes as slowly as the JIT's.
  private static final Duration WINDOW = Duration.ofMillis(200);

  private static final int MOST_WINDOWS = 200;

  private static final Duration PAUSE = Duration.ofMillis(50);
  private static final int MOST_PAUSES = 40;

  /// Above the share of one tick of the process's clock, which has steps of 10 ms.
  private static final double BACKGROUND_SHARE = 0.08;

  private static final int QUIET_WINDOWS = 3;

  /// Calls that still allocate may be waiting for a rarely run method to be compiled. After so many
  /// quiet windows, they are taken to allocate for good, which the tables then show.
  private static final int QUIET_WINDOWS_WHILE_ALLOCATING = 12;

  private WorkerWarmUp() {}

  /// @throws IllegalStateException if the worker has not settled within 40 s of its time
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
    int quietWindows = 0;
    for (int window = 0; window < MOST_WINDOWS; window++) {
      Worker.CpuTime before = worker.cpuTime();
      Worker.CpuTime spent;
      boolean allocates = false;
      do {
        for (Job job : warmed) {
          allocates |= worker.time(job, turn).bytes() > 0;
        }
        spent = worker.cpuTime().since(before);
      } while (spent.caller() < WINDOW.toNanos());
      boolean isQuiet = spent.process() - spent.caller() <= BACKGROUND_SHARE * spent.caller();
      quietWindows = isQuiet ? quietWindows + 1 : 0;
      int needed = !isCordwood ? 1 : allocates ? QUIET_WINDOWS_WHILE_ALLOCATING : QUIET_WINDOWS;
      if (quietWindows >= needed) {
        return;
      } else if (!isQuiet) {
        awaitIdle(worker);
      }
    }
    throw new IllegalStateException(worker.engine.title + " never stopped compiling or warming up");
  }

  /// More calls would only take a core from the compilers, of this worker and of the others.
  private static void awaitIdle(Worker worker) throws IOException {
    for (int pause = 0; pause < MOST_PAUSES; pause++) {
      Worker.CpuTime before = worker.cpuTime();
      LockSupport.parkNanos(PAUSE.toNanos());
      if (worker.cpuTime().since(before).process() < BACKGROUND_SHARE * PAUSE.toNanos()) {
        return;
      }
    }
  }
}
