package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.Hardware;

/// What all chunks of one call have in common, and so the rows and the memory that each takes.
record ChunkPlan(Hardware hardware, ForestBuffers forest, RowFeed feed, ChunkResults results) {
  /// With fewer rows than this for each compute unit, a thread for each row leaves the device idle.
  private static final int BUSY_ROWS_PER_UNIT = 128;

  /// Two copies of this size stay in the processor's cache, which makes them a third faster. A
  /// chunk is larger only where it would else leave the device short of threads.
  private static final long CACHED_BYTES = 1 << 22;

  /// A window of leaves may take this fraction of a chunk's bytes, besides those.
  private static final int WINDOWS_IN_CHUNK = 4;

  // The instructions for a value outside the walks, at most.
  private static final int CELL_COST = 160;
  private static final int MARGIN_COST = 400;

  /// Whether the kernels compare doubles.
  boolean wide() {
    return forest.comparesDoubles && feed.cellBytes() == Double.BYTES;
  }

  int cellBytes() {
    return wide() ? Double.BYTES : Float.BYTES;
  }

  /// Whether the rows do not arrive in the form that the kernels read.
  boolean transposes() {
    return feed.rowStride() != RowFeed.BY_FEATURE || feed.cellBytes() != cellBytes();
  }

  /// Whether a chunk of this size has too few rows to go without several threads for each.
  boolean spreads(int rows) {
    return rows < busyRows();
  }

  /// The most that fit the memory of a chunk, and for which no one tree or step is too much work.
  int chunkRows() {
    long cost =
        Math.max(
            forest.trees.largestCost(),
            Math.max(
                (long) CELL_COST * Math.max(forest.channelCount, forest.columns.length),
                (long) MARGIN_COST * forest.outputCount));
    long cached = Math.max(2 * busyRows(), CACHED_BYTES / Math.max(1, feed.stagingBytes()));
    int fitting = Chunks.rows(hardware, rowSizes().deviceBytes());
    return (int) Math.min(Math.min(fitting, cached), new LaunchBudget(hardware).rowLimit(cost));
  }

  /// For chunks of up to this many rows.
  ChunkBuffers.Sizes sizes(int rows) {
    ChunkBuffers.Sizes sizes = rowSizes().times(rows);
    if (!results.addsLeaves()) {
      return sizes;
    }
    long windowRows = forest.hasVectorLeaves ? rows : Math.min(rows, busyRows());
    long all = windowRows * forest.trees.count() * Integer.BYTES;
    long room = Math.min(all, Chunks.bytes(hardware) / WINDOWS_IN_CHUNK);
    return sizes.withWindow(Math.max(room, windowRows * Integer.BYTES));
  }

  private long busyRows() {
    return (long) BUSY_ROWS_PER_UNIT * hardware.computeUnits();
  }

  private ChunkBuffers.Sizes rowSizes() {
    return new ChunkBuffers.Sizes(
        feed.stagingBytes(),
        feed.rowBytes(),
        transposes() ? (long) forest.columns.length * cellBytes() : 0,
        (long) forest.channelCount * Short.BYTES,
        results.addsLeaves() ? forest.outputCount : 0,
        0,
        results.rowBytes());
  }
}
