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

/// Runs tasks on several threads and hands over their results in order. Only a few tasks are in
/// flight, which is what keeps memory flat.
public final class OrderedWork<T> implements AutoCloseable {
  private final int maxInFlight;
  private final Consumer<T> sink;
  private final @Nullable ExecutorService workers;
  private final Deque<CompletableFuture<T>> inFlight = new ArrayDeque<>();

  public OrderedWork(int threads, Consumer<T> sink) {
    this.maxInFlight = 2 * threads;
    this.sink = sink;
    this.workers =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads, Thread.ofPlatform().daemon().name("cordwood-table-", 1).factory());
  }

  public void submit(Supplier<T> task) {
    if (workers == null) {
      sink.accept(task.get());
      return;
    }
    inFlight.add(CompletableFuture.supplyAsync(task, workers));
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
      inFlight.forEach(task -> task.cancel(false));
      workers.close();
    }
  }

  private void deliverOldest() {
    T result;
    try {
      result = inFlight.remove().join();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
    sink.accept(result);
  }
}
