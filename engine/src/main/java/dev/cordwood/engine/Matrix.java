package dev.cordwood.engine;

import org.jspecify.annotations.Nullable;

/// Rows in a layout other than row-major. It wraps the caller's arrays without copying them, so
/// they may be refilled between calls.
public final class Matrix {
  /// A `float[]` or a `double[]`.
  final Object values;

  final int rowCount;
  final int @Nullable [] rowStarts;
  final int[] columns;
  private final int valueCount;

  private Matrix(
      Object values, int valueCount, int rowCount, int @Nullable [] rowStarts, int[] columns) {
    if (rowCount < 0) {
      throw new IllegalArgumentException(
          rowStarts == null
              ? "rowCount is " + rowCount
              : "rowStarts needs one entry more than there are rows");
    }
    this.values = values;
    this.valueCount = valueCount;
    this.rowCount = rowCount;
    this.rowStarts = rowStarts;
    this.columns = columns;
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(float[] values, int rowCount) {
    return new Matrix(values, values.length, rowCount, null, new int[0]);
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(double[] values, int rowCount) {
    return new Matrix(values, values.length, rowCount, null, new int[0]);
  }

  /// Compressed sparse rows: row `r` has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`,
  /// in any order. A feature without an entry has the forest's [Forest#absentValue].
  public static Matrix sparse(int[] rowStarts, int[] columns, float[] values) {
    return new Matrix(values, values.length, rowStarts.length - 1, rowStarts, columns);
  }

  /// As [#sparse(int\[\], int\[\], float\[\])].
  public static Matrix sparse(int[] rowStarts, int[] columns, double[] values) {
    return new Matrix(values, values.length, rowStarts.length - 1, rowStarts, columns);
  }

  /// The number of rows.
  public int rowCount() {
    return rowCount;
  }

  double value(int index) {
    return values instanceof float[] floats ? floats[index] : ((double[]) values)[index];
  }

  /// Runs before each call, since the arrays may have changed.
  void check(int featureCount) {
    if (rowStarts == null) {
      Scorer.requireRoom("values", valueCount, rowCount, featureCount);
      return;
    }
    for (int row = 0; row < rowCount; row++) {
      int start = rowStarts[row];
      int end = rowStarts[row + 1];
      if (start < 0 || end < start || end > Math.min(valueCount, columns.length)) {
        throw new IllegalArgumentException(
            "row %d has entries %d to %d, of %d values and %d columns"
                .formatted(row, start, end, valueCount, columns.length));
      }
      for (int entry = start; entry < end; entry++) {
        if (columns[entry] < 0 || columns[entry] >= featureCount) {
          throw new IllegalArgumentException(
              "row %d has column %d, and the model takes %d"
                  .formatted(row, columns[entry], featureCount));
        }
      }
    }
  }
}
