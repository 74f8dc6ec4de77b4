package dev.cordwood.kernels.device;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;

/// Lays rows out by column, so that neighbouring device threads read neighbouring addresses.
/// Columns that are not named never cross the bus.
public final class ColumnStager {
  /// A tile this large stays in the processor's cache while it is turned.
  private static final int TILE_CELLS = 1 << 14;

  private final int[] columns;
  private final int tileRows;
  private final float[][] tile;

  public ColumnStager(int[] columns) {
    this.columns = columns;
    this.tileRows = Math.clamp(TILE_CELLS / Math.max(1, columns.length), 1, 512);
    this.tile = new float[columns.length][tileRows];
  }

  /// Writes cell `column * count + row`, as a double if `wide` and else as a float.
  void stage(Rows rows, int firstRow, int count, boolean wide, MemorySegment into) {
    for (int done = 0; done < count; done += tileRows) {
      int length = Math.min(tileRows, count - done);
      if (!wide) {
        rows.readColumns(columns, firstRow + done, length, tile);
      }
      for (int i = 0; i < columns.length; i++) {
        long cell = (long) i * count + done;
        if (wide) {
          for (int row = 0; row < length; row++) {
            into.setAtIndex(JAVA_DOUBLE, cell + row, rows.value(firstRow + done + row, columns[i]));
          }
        } else {
          MemorySegment.copy(tile[i], 0, into, JAVA_FLOAT, cell * Float.BYTES, length);
        }
      }
    }
  }
}
