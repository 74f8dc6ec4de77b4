package dev.cordwood.table.read;

/// Keeps a read within a share of the heap, however wide the table and however many the threads.
public final class ReadBudget {
  /// The most that batches in flight may hold together.
  public static final long BYTES_IN_FLIGHT = Runtime.getRuntime().maxMemory() / 6;

  /// Small enough for a few batches to be in flight.
  private static final long BATCH_BYTES = BYTES_IN_FLIGHT / 8;

  /// The caller's work mostly makes a copy of the numbers.
  private static final int NUMBER_BYTES = 2 * Double.BYTES;

  /// A short string, and the reference to it.
  private static final int TEXT_BYTES = 64;

  private ReadBudget() {}

  /// The rows of a batch: as many of those wanted as fit, and at least one.
  public static int rows(Selection selection, int wanted) {
    return Math.clamp(BATCH_BYTES / bytes(selection, 1), 1, wanted);
  }

  /// What the cells of a batch hold.
  public static long bytes(Selection selection, int rows) {
    return rows
        * (Long.BYTES
            + (long) NUMBER_BYTES * selection.numberCount
            + (long) TEXT_BYTES * selection.textCount);
  }
}
