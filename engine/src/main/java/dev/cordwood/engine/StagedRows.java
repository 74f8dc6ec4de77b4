package dev.cordwood.engine;

import dev.cordwood.kernels.Rows;

/// [Rows] that are made a block at a time and then read value by value.
abstract class StagedRows implements Rows {
  /// Bounds the staged values of one thread.
  private static final int MAX_CELLS = 1 << 22;

  /// The most rows to stage when each has `width` values.
  static int capacity(int width, int blockRows) {
    return Math.clamp(MAX_CELLS / Math.max(1, width), 1, blockRows);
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
