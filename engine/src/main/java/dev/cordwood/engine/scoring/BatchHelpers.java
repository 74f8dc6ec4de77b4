package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.RowView;
import java.lang.foreign.MemorySegment;
import java.nio.Buffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// Threads that help one caller at a time through the blocks of its batch. An executor would
/// allocate for every task; this allocates nothing.
///
/// @param <P> the plan that a job scores by
public final class BatchHelpers<P> {
  /// Scores a range's blocks, taking each one's number from `nextBlock`, until none is left.
  @FunctionalInterface
  public interface Job<P> {
    void run(P plan, Object rows, int first, int end, Object out, AtomicInteger nextBlock);
  }

  private static final AtomicInteger THREADS_STARTED = new AtomicInteger();

  private final Thread[] helpers;
  private final AtomicInteger nextBlock = new AtomicInteger();

  // All guarded by this. The job is dropped after each batch, so idle helpers keep nothing alive.
  private @Nullable Job<P> job;
  private @Nullable P plan;
  private Object rows = this;
  private Object out = this;
  private int first;
  private int end;
  private long batchNumber;
  private boolean busy;
  private int working;
  private @Nullable Throwable failure;
  private boolean stopped;

  public BatchHelpers(int helperCount) {
    helpers = new Thread[helperCount];
    for (int i = 0; i < helperCount; i++) {
      String name = "cordwood-scorer-" + THREADS_STARTED.incrementAndGet();
      helpers[i] = Thread.ofPlatform().daemon().name(name).start(this::help);
    }
  }

  /// Whether the helpers may touch a call's rows or results. A confined arena's segments they may
  /// not, nor a view, which need not be thread-safe.
  public boolean canReach(Object memory) {
    return memory instanceof MemorySegment segment
        ? segment.isAccessibleBy(helpers[0])
        : !(memory instanceof RowView);
  }

  /// Runs a job on the caller and the helpers, and returns when all have left it. Returns false at
  /// once if the helpers are with another caller.
  public boolean tryRun(Job<P> job, P plan, Object rows, int first, int end, Object out) {
    synchronized (this) {
      if (busy) {
        return false;
      }
      this.busy = true;
      this.job = job;
      this.rows = rows;
      this.plan = plan;
      this.first = first;
      this.end = end;
      this.out = out;
      batchNumber++;
      nextBlock.set(0);
      notifyAll();
    }
    Throwable helperFailure;
    try {
      job.run(plan, rows, first, end, out, nextBlock);
    } finally {
      helperFailure = endBatch();
    }
    if (helperFailure instanceof Error error) {
      throw error;
    }
    if (helperFailure instanceof RuntimeException exception) {
      throw exception;
    }
    return true;
  }

  public synchronized void stop() {
    stopped = true;
    notifyAll();
  }

  /// Waits through interrupts, since helpers must not write to `out` after the call has returned.
  private synchronized @Nullable Throwable endBatch() {
    job = null;
    boolean interrupted = false;
    while (working > 0) {
      interrupted |= awaitChange();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    Throwable helperFailure = failure;
    failure = null;
    plan = null;
    rows = this;
    out = this;
    busy = false;
    return helperFailure;
  }

  private void help() {
    for (long done = 0; done >= 0; ) {
      done = helpAfter(done);
    }
  }

  /// Helps with the next batch and returns its number, or -1 once the helpers are stopped.
  private long helpAfter(long doneBatch) {
    Job<P> current;
    long batch;
    synchronized (this) {
      while (!stopped && (job == null || batchNumber == doneBatch)) {
        awaitChange();
      }
      if (stopped || job == null) {
        return -1;
      }
      current = job;
      batch = batchNumber;
      working++;
    }
    Throwable thrown = null;
    try {
      // These fields cannot change while a helper is working.
      if (mayTouch(rows) && mayTouch(out)) {
        current.run(requireNonNull(plan), rows, first, end, out, nextBlock);
      }
    } catch (RuntimeException | Error e) {
      thrown = e;
    }
    synchronized (this) {
      failure = failure == null ? thrown : failure;
      working--;
      notifyAll();
    }
    return batch;
  }

  /// A buffer may view a confined segment, which [#canReach] could not tell without allocating.
  private static boolean mayTouch(Object memory) {
    return !(memory instanceof Buffer buffer) || NioBuffers.isAccessible(buffer);
  }

  /// Returns whether the wait was interrupted.
  @SuppressWarnings("WaitNotInLoop") // Both callers loop.
  private boolean awaitChange() {
    try {
      wait();
      return false;
    } catch (InterruptedException e) {
      return true;
    }
  }
}
