package dev.cordwood.engine.scoring;

import org.jspecify.annotations.Nullable;

/// The caller's arrays behind a `Matrix`.
public final class MatrixArrays {
  /// The offset of a row that has none, among rows that do. [#check] refuses it.
  public static final double NO_OFFSET = Double.NaN;

  /// A `float[]` or a `double[]`.
  public final Object values;

  public final int rowCount;
  final boolean isColumnMajor;
  final int @Nullable [] rowStarts;
  final int[] columns;
  public final double @Nullable [] offsets;
  private final int valueCount;

  public static MatrixArrays dense(Object values, int rowCount, boolean isColumnMajor) {
    return new MatrixArrays(values, rowCount, isColumnMajor, null, new int[0], null);
  }

  /// Row-major values whose owner vouches for as many rows as it scores, and for their offsets.
  public static MatrixArrays checkedByOwner(double[] values) {
    return dense(values, 0, false);
  }

  public static MatrixArrays sparse(int[] rowStarts, int[] columns, Object values) {
    return new MatrixArrays(values, rowStarts.length - 1, false, rowStarts, columns, null);
  }

  private MatrixArrays(
      Object values,
      int rowCount,
      boolean isColumnMajor,
      int @Nullable [] rowStarts,
      int[] columns,
      double @Nullable [] offsets) {
    if (rowCount < 0) {
      throw new IllegalArgumentException(
          rowStarts == null
              ? "rowCount is " + rowCount
              : "rowStarts needs one entry more than there are rows");
    }
    this.values = values;
    this.valueCount = values instanceof float[] floats ? floats.length : ((double[]) values).length;
    this.rowCount = rowCount;
    this.isColumnMajor = isColumnMajor;
    this.rowStarts = rowStarts;
    this.columns = columns;
    this.offsets = offsets;
  }

  public static void requireRoom(String name, long values, int rowCount, int width) {
    if (values < (long) rowCount * width) {
      throw new IllegalArgumentException(
          "%s holds %d values, and %d rows of %d need %d"
              .formatted(name, values, rowCount, width, (long) rowCount * width));
    }
  }

  public static double requireFinite(double offset, int row) {
    if (!Float.isFinite((float) offset)) {
      throw new IllegalArgumentException(
          "row %d has the offset %s, and needs a finite one".formatted(row, offset));
    }
    return offset;
  }

  public MatrixArrays withOffsets(double[] offsets) {
    return new MatrixArrays(values, rowCount, isColumnMajor, rowStarts, columns, offsets);
  }

  double value(int index) {
    return values instanceof float[] floats ? floats[index] : ((double[]) values)[index];
  }

  /// Runs before each call, since the arrays may have changed.
  public void check(int featureCount, int outputCount) {
    if (offsets != null) {
      requireRoom("offsets", offsets.length, rowCount, outputCount);
      for (int i = 0; i < rowCount * outputCount; i++) {
        requireFinite(offsets[i], i / outputCount);
      }
    }
    if (rowStarts == null) {
      requireRoom("values", valueCount, rowCount, featureCount);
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
