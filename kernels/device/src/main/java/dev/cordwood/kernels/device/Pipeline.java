package dev.cordwood.kernels.device;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.device.driver.Resource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/// Scores a batch of any size in chunks, on two queues in turn. While the device works on one
/// chunk, the host takes the results of the chunk before it, then copies and sends the next.
final class Pipeline implements Resource {
  private static final int SLOTS = 2;

  /// A queue and its memory, which carry one chunk at a time.
  private record Slot(DeviceArena arena, ChunkBuffers buffers) implements Resource {
    @Override
    public void close() {
      arena.close();
    }
  }

  private final DriverAccelerator accelerator;
  private final ForestBuffers forest;
  private final ColumnStager stager;
  private final List<Slot> slots = new ArrayList<>();

  Pipeline(DriverAccelerator accelerator, ForestBuffers forest) {
    this.accelerator = accelerator;
    this.forest = forest;
    this.stager = new ColumnStager(forest.columns);
  }

  void score(
      Rows rows, Optional<PinnedInput> pinned, int firstRow, int count, ChunkResults results) {
    RowFeed feed = RowFeed.of(forest, rows, pinned, stager);
    ChunkPlan plan = new ChunkPlan(accelerator.hardware(), forest, feed, results);
    int chunkRows = plan.chunkRows();
    int chunks = Math.ceilDiv(count, chunkRows);
    prepare(Math.min(SLOTS, chunks), plan.sizes(Math.min(chunkRows, roomFor(count))));
    Deque<Chunk> started = new ArrayDeque<>();
    for (int i = 0; i < chunks; i++) {
      if (started.size() == SLOTS) {
        started.removeFirst().finish();
      }
      Slot slot = slots.get(i % SLOTS);
      int done = i * chunkRows;
      int length = Math.min(chunkRows, count - done);
      started.addLast(new Chunk(plan, slot.arena, slot.buffers, firstRow + done, length));
      started.getLast().start();
    }
    started.forEach(Chunk::finish);
  }

  @Override
  public void close() {
    Resource.closeAll(slots);
  }

  /// Rounds up, so that slowly growing batches do not allocate every time.
  private static int roomFor(int count) {
    return 2 * Integer.highestOneBit(Math.clamp(count, 1, Chunks.MAX_ROWS));
  }

  /// Slots only grow, so that calls of different kinds may take turns without allocating.
  private void prepare(int slotCount, ChunkBuffers.Sizes needed) {
    ChunkBuffers.Sizes held = slots.isEmpty() ? needed : slots.getFirst().buffers.sizes;
    ChunkBuffers.Sizes sizes = held.union(needed);
    if (!sizes.equals(held)) {
      close();
      slots.clear();
    }
    while (slots.size() < slotCount) {
      slots.add(
          DeviceArena.handOver(
              accelerator, arena -> new Slot(arena, new ChunkBuffers(arena, sizes))));
    }
  }
}
