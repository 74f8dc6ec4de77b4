package dev.cordwood.data.stream;

import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.RunControl;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/// Reads a table on a thread of its own, so that a run can be finished while its input is silent.
public final class BatchFeed implements AutoCloseable {
  private static final int QUEUED_BATCHES = 8;
  private static final int POLL_MILLIS = 50;

  private final BlockingQueue<RowBatch> batches = new ArrayBlockingQueue<>(QUEUED_BATCHES);

  /// Completes with the table's warnings once its last batch is in the queue.
  private final CompletableFuture<List<String>> ended = new CompletableFuture<>();

  private final Thread reader;

  /// Takes over the table.
  public BatchFeed(Table table, List<Field> fields) {
    reader = Thread.ofPlatform().daemon().name("cordwood-stream").start(() -> read(table, fields));
  }

  /// The next batch; empty at the end of the table, or once the run has been finished.
  Optional<RowBatch> next(RunControl control) {
    try {
      while (!control.isFinished()) {
        boolean wasLast = ended.isDone();
        RowBatch batch =
            wasLast ? batches.poll() : batches.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (batch != null) {
          return Optional.of(batch);
        }
        if (wasLast) {
          throwAnyFailure();
          break;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      control.finish();
    }
    return Optional.empty();
  }

  public List<String> warnings() {
    return ended.state() == Future.State.SUCCESS ? ended.resultNow() : List.of();
  }

  @Override
  public void close() {
    reader.interrupt();
  }

  private void throwAnyFailure() {
    if (ended.state() == Future.State.FAILED) {
      Throwable failure = ended.exceptionNow();
      if (failure instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) failure;
    }
  }

  private void read(Table table, List<Field> fields) {
    try (table) {
      table.follow(fields, this::put);
      ended.complete(table.warnings());
    } catch (RuntimeException | Error failure) {
      ended.completeExceptionally(failure);
    }
  }

  private boolean put(RowBatch batch) {
    try {
      batches.put(batch);
      return true;
    } catch (InterruptedException e) {
      return false;
    }
  }
}
