package dev.cordwood.server.http;

import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/// Threads for one kind of slow work, behind a queue of bounded length.
final class Lane implements AutoCloseable {
  private final ThreadPoolExecutor threads;
  private final ReplyStatus whenFull;
  private final String work;

  /// `work` names what waits here, in the plural.
  Lane(String name, int threadCount, int queueLength, ReplyStatus whenFull, String work) {
    this.threads =
        new ThreadPoolExecutor(
            threadCount,
            threadCount,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(queueLength),
            Thread.ofPlatform().name("cordwood-" + name + "-", 0).daemon().factory());
    this.whenFull = whenFull;
    this.work = work;
  }

  /// @throws RequestFailure if the queue is full
  void submit(Runnable task) {
    try {
      threads.execute(task);
    } catch (RejectedExecutionException full) {
      throw overloaded();
    }
  }

  RequestFailure overloaded() {
    return new RequestFailure(whenFull, "too many " + work + " are waiting; try again");
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
