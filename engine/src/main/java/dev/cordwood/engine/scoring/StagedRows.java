package dev.cordwood.engine.scoring;

import dev.cordwood.kernels.Rows;

/// [Rows] that are made a block at a time and then read value by value.
abstract class StagedRows implements Rows {
  /// Bounds the staged values of one thread.
  private static final int MAX_CELLS = 1 << 22;

  /// How many of `rowCount` rows to stage at once when each has `width` values.
  static int capacity(int width, int rowCount) {
    return Math.clamp(MAX_CELLS / Math.max(1, width), 1, rowCount);
  }

  /// The cells to reserve for that many rows. It rounds up, so that batches of slowly growing sizes
  /// do not each allocate.
  static int room(int width, int rowCount) {
    return width * capacity(width, Integer.highestOneBit(2 * rowCount - 1));
  }

  @Override
  public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    for (int i = 0; i < columns.length; i++) {
      for (int row = 0; row < count; row++) {
        into[i][row] = (float) value(firstRow + row, columns[i]);
      }
    }
  }

  @Override
  public void readRow(int row, int[] columns, double[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = value(row, columns[i]);
    }
  }
}
