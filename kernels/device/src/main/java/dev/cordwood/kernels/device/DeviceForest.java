package dev.cordwood.kernels.device;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.device.driver.Resource;
import dev.cordwood.kernels.offload.ResidentForest;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;

/// Lends a [Pipeline] to each call. There are few of them, so that many threads cannot fill the
/// device; further callers wait.
final class DeviceForest implements ResidentForest {
  /// One thread copies about 10 GB/s, and the fastest buses take five times that.
  private static final int MAX_PIPELINES = 8;

  /// Many chunks, since a lone thread overlaps copies and kernels only within a call.
  private static final int LONE_BLOCK_ROWS = 1 << 20;

  private final DriverAccelerator accelerator;
  private final DeviceArena arena;
  private final ForestBuffers forest;
  private final Semaphore permits = new Semaphore(MAX_PIPELINES, true);
  private final Deque<Pipeline> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  DeviceForest(DriverAccelerator accelerator, DeviceArena arena, ForestBuffers forest) {
    this.accelerator = accelerator;
    this.arena = arena;
    this.forest = forest;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    score(rows, firstRow, count, new MarginResults(forest, sink));
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    score(rows, firstRow, count, new LeafResults(forest.trees, sink));
  }

  @Override
  public List<String> kernels() {
    return forest.trees.kernelNames();
  }

  @Override
  public int blockRows(int threads) {
    return threads == 1 ? LONE_BLOCK_ROWS : Chunks.MAX_ROWS;
  }

  @Override
  public void close() {
    closed = true;
    permits.acquireUninterruptibly(MAX_PIPELINES);
    try {
      List<Resource> all = new ArrayList<>(idle);
      idle.clear();
      all.add(arena);
      Resource.closeAll(all);
    } finally {
      permits.release(MAX_PIPELINES);
    }
  }

  private void score(Rows rows, int firstRow, int count, ChunkResults results) {
    Optional<PinnedInput> pinned =
        rows.cells().flatMap(cells -> PinnedInput.hold(accelerator, cells.values()));
    permits.acquireUninterruptibly();
    try {
      if (closed) {
        throw new IllegalStateException("the forest has left the device");
      }
      Pipeline waiting = idle.pollFirst();
      Pipeline pipeline = waiting != null ? waiting : new Pipeline(accelerator, forest);
      try {
        pipeline.score(rows, pinned, firstRow, count, results);
      } catch (RuntimeException | Error failure) {
        // It may have chunks in flight, which the next call must not receive.
        pipeline.closeAfter(failure);
        throw failure;
      }
      idle.addFirst(pipeline);
    } finally {
      permits.release();
      pinned.ifPresent(PinnedInput::release);
    }
  }
}
