package dev.cordwood.table.read;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Runs tasks on several threads and hands over their results in order. The tasks in flight are
/// limited in number and in bytes, which is what keeps memory flat.
public final class OrderedWork<T> implements AutoCloseable {
  private record Task<T>(CompletableFuture<T> result, long bytes) {}

  private final int maxInFlight;
  private final Consumer<T> sink;
  private final @Nullable ExecutorService workers;
  private final Deque<Task<T>> inFlight = new ArrayDeque<>();
  private long bytesInFlight;

  public OrderedWork(int threads, Consumer<T> sink) {
    this.maxInFlight = 2 * threads;
    this.sink = sink;
    this.workers =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads, Thread.ofPlatform().daemon().name("cordwood-table-", 1).factory());
  }

  /// `bytes` is about what the task and its result hold. One that is too large runs alone.
  public void submit(Supplier<T> task, long bytes) {
    if (workers == null) {
      sink.accept(task.get());
      return;
    }
    while (!inFlight.isEmpty() && bytesInFlight + bytes > ReadBudget.BYTES_IN_FLIGHT) {
      deliverOldest();
    }
    inFlight.add(new Task<>(CompletableFuture.supplyAsync(task, workers), bytes));
    bytesInFlight += bytes;
    if (inFlight.size() > maxInFlight) {
      deliverOldest();
    }
  }

  public void drain() {
    while (!inFlight.isEmpty()) {
      deliverOldest();
    }
  }

  /// Drops tasks that have not started, and waits for those that have.
  @Override
  public void close() {
    if (workers != null) {
      inFlight.forEach(task -> task.result().cancel(false));
      workers.close();
    }
  }

  private void deliverOldest() {
    Task<T> oldest = inFlight.remove();
    bytesInFlight -= oldest.bytes();
    T result;
    try {
      result = oldest.result().join();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
    sink.accept(result);
  }
}
