package dev.cordwood.kernels.device;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.device.driver.Resource;
import java.util.ArrayList;
import java.util.List;

/// Scores a batch of any size in chunks, on two queues in turn. While the device works on one
/// chunk, the host takes the results of the chunk before it, then stages and sends the next.
final class Pipeline implements Resource {
  private static final int SLOTS = 2;

  private final DriverAccelerator accelerator;
  private final ForestBuffers forest;
  private final ColumnStager stager;
  private final List<ChunkSlot> slots = new ArrayList<>();

  Pipeline(DriverAccelerator accelerator, ForestBuffers forest) {
    this.accelerator = accelerator;
    this.forest = forest;
    this.stager = new ColumnStager(forest.columns);
  }

  void score(Rows rows, int firstRow, int count, Results results) {
    boolean wide = forest.comparesDoubles && rows.holdsDoubles();
    ChunkSlot.Shape shape = ChunkSlot.Shape.of(forest, wide, results);
    int chunkRows = Chunks.rows(accelerator.hardware(), shape.rowBytes());
    int chunks = Math.ceilDiv(count, chunkRows);
    prepare(Math.min(SLOTS, chunks), shape, Math.min(chunkRows, roomFor(count)));
    for (int chunk = 0; chunk < chunks + SLOTS; chunk++) {
      if (chunk >= SLOTS) {
        slots.get(chunk % SLOTS).finish(results);
      }
      if (chunk < chunks) {
        int done = chunk * chunkRows;
        int length = Math.min(chunkRows, count - done);
        ChunkSlot slot = slots.get(chunk % SLOTS);
        stager.stage(rows, firstRow + done, length, wide, slot.input());
        slot.start(forest, shape, results, firstRow + done, length);
      }
    }
  }

  @Override
  public void close() {
    Resource.closeAll(slots);
  }

  /// Rounds up, so that slowly growing batches do not allocate every time.
  private static int roomFor(int count) {
    return 2 * Integer.highestOneBit(Math.clamp(count, 1, Chunks.MAX_ROWS));
  }

  private void prepare(int slotCount, ChunkSlot.Shape shape, int rows) {
    if (!slots.stream().allMatch(slot -> slot.holds(shape, rows))) {
      close();
      slots.clear();
    }
    while (slots.size() < slotCount) {
      slots.add(DeviceArena.handOver(accelerator, arena -> new ChunkSlot(arena, shape, rows)));
    }
  }
}
