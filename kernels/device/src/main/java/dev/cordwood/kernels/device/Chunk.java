package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceMemory;

/// Some of a call's rows on their way through one queue.
record Chunk(ChunkPlan plan, DeviceArena arena, ChunkBuffers buffers, int firstRow, int rows) {
  /// The rows of one feature that neighbouring threads transpose: a warp's worth.
  private static final int BAND = 32;

  /// Queues all copies and kernels. It waits for the device only if they are a great deal of work.
  void start() {
    ForestBuffers forest = plan.forest();
    RowFeed feed = plan.feed();
    int wide = plan.wide() ? 1 : 0;
    feed.send(firstRow, rows, arena, buffers.staging, buffers.input);
    if (plan.transposes()) {
      int band = Math.min(BAND, rows);
      arena.launchForEach(
          Math.ceilDiv(rows, band) * band * forest.columns.length,
          ScoringKernel.TRANSPOSE_ROWS,
          buffers.input,
          feed.cellBytes() == Double.BYTES ? 1 : 0,
          feed.rowStride(),
          rows,
          band,
          forest.columnTable,
          forest.columns.length,
          wide,
          buffers.cells);
    }
    arena.launchForEach(
        rows * forest.channelCount,
        ScoringKernel.RANK_CELLS,
        cells(),
        wide,
        rows,
        forest.channelTable,
        forest.channelCount,
        plan.wide() ? forest.cuts : forest.narrowCuts,
        buffers.ranks);
    plan.results().request(this);
  }

  void finish() {
    arena.await();
    plan.results().deliver(this);
  }

  /// The values, with a column for each feature.
  DeviceMemory cells() {
    return plan.transposes() ? buffers.cells : buffers.input;
  }
}
