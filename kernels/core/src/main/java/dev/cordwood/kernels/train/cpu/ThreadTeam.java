package dev.cordwood.kernels.train.cpu;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/// Threads that share out short tasks. A tree needs hundreds of hand-overs that each last
/// microseconds, so idle threads spin for a moment before they sleep. One thread calls it at a
/// time.
public final class ThreadTeam implements AutoCloseable {
  /// Works on the items from `from` up to `to`.
  @FunctionalInterface
  public interface Slice {
    void run(int from, int to);
  }

  private static final long SPIN_NANOS = 300_000;

  private static final class Job {
    final IntConsumer task;
    final AtomicIntegerArray claimed;
    final AtomicInteger left;
    volatile @Nullable Throwable failure;

    Job(IntConsumer task, int count) {
      this.task = task;
      this.claimed = new AtomicIntegerArray(count);
      this.left = new AtomicInteger(count);
    }

    /// A thread starts at the task with its own number, whose data it is likely to have cached. It
    /// then takes any that no other has started, so a thread that is slow to wake holds nothing up.
    void help(int thread) {
      for (int i = 0; i < claimed.length(); i++) {
        int index = (thread + i) % claimed.length();
        if (claimed.get(index) == 0 && claimed.compareAndSet(index, 0, 1)) {
          try {
            task.accept(index);
          } catch (RuntimeException | Error thrown) {
            failure = thrown;
          }
          left.decrementAndGet();
        }
      }
    }
  }

  private final Thread[] helpers;
  private volatile Job job = new Job(unused -> {}, 0);
  private volatile boolean closed;

  /// `threads` counts the caller.
  public ThreadTeam(int threads) {
    helpers = new Thread[threads - 1];
    Thread.Builder builder = Thread.ofPlatform().daemon().name("cordwood-train-", 1);
    Arrays.setAll(helpers, i -> builder.start(() -> serve(i + 1)));
  }

  public int size() {
    return helpers.length + 1;
  }

  /// Runs tasks 0 to `count - 1` and waits for all of them.
  public void run(int count, IntConsumer task) {
    Job next = new Job(task, count);
    if (count > 1) {
      job = next;
      for (int i = 0; i < Math.min(helpers.length, count - 1); i++) {
        LockSupport.unpark(helpers[i]);
      }
    }
    next.help(0);
    for (int spins = 0; next.left.get() > 0; spins++) {
      pause(spins);
    }
    switch (next.failure) {
      case null -> {}
      case Error error -> throw error;
      case Throwable other -> throw (RuntimeException) other;
    }
  }

  /// Cuts `count` items into at most one slice for each thread, of at least `minItems` each.
  public void slices(int count, int minItems, Slice work) {
    long slices = Math.clamp(count / minItems, 1, size());
    run(
        (int) slices,
        i -> work.run((int) (count * (long) i / slices), (int) (count * (i + 1L) / slices)));
  }

  @Override
  public void close() {
    closed = true;
    Arrays.stream(helpers).forEach(LockSupport::unpark);
  }

  @SuppressWarnings("ReferenceEquality") // Each job is looked at once.
  private void serve(int thread) {
    Job served = null;
    long idleSince = System.nanoTime();
    for (int spins = 0; !closed; spins++) {
      Job current = job;
      if (current != served && thread < current.claimed.length()) {
        served = current;
        current.help(thread);
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
        pause(spins);
      } else {
        LockSupport.park(this);
      }
    }
  }

  /// Yielding now and then lets the awaited thread run when there are more threads than cores.
  @SuppressWarnings("ThreadPriorityCheck")
  private static void pause(int spins) {
    if ((spins & 0xFF) == 0xFF) {
      Thread.yield();
    } else {
      Thread.onSpinWait();
    }
  }
}
