package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/// Rows in any layout, with offsets if they have them. It wraps the caller's arrays without copying
/// them, so they may be refilled between calls.
public final class Matrix {
  /// A `float[]` or a `double[]`.
  final Object values;

  final int rowCount;
  final boolean isColumnMajor;
  final int @Nullable [] rowStarts;
  final int[] columns;
  final double @Nullable [] offsets;
  private final int valueCount;

  private Matrix(Object values, int rowCount, boolean isColumnMajor) {
    this(values, rowCount, isColumnMajor, null, new int[0], null);
  }

  private Matrix(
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

  /// The usual layout, for rows that need [#withOffsets]: feature `f` of row `r` is `values[r *
  /// featureCount + f]`.
  public static Matrix rowMajor(float[] values, int rowCount) {
    return new Matrix(values, rowCount, false);
  }

  /// As [#rowMajor(float\[\], int)].
  public static Matrix rowMajor(double[] values, int rowCount) {
    return new Matrix(values, rowCount, false);
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(float[] values, int rowCount) {
    return new Matrix(values, rowCount, true);
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(double[] values, int rowCount) {
    return new Matrix(values, rowCount, true);
  }

  /// Compressed sparse rows: row `r` has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`,
  /// in any order. A feature without an entry has the forest's [Forest#absentValue].
  public static Matrix sparse(int[] rowStarts, int[] columns, float[] values) {
    return new Matrix(values, rowStarts.length - 1, false, rowStarts, columns, null);
  }

  /// As [#sparse(int\[\], int\[\], float\[\])].
  public static Matrix sparse(int[] rowStarts, int[] columns, double[] values) {
    return new Matrix(values, rowStarts.length - 1, false, rowStarts, columns, null);
  }

  /// The same rows with a base margin each: XGBoost's `base_margin`, LightGBM's `init_score` or
  /// CatBoost's `baseline`. There are [Forest#outputCount] for each row, row after row.
  ///
  /// An offset is added to the margin, before the link function. In a model from XGBoost it takes
  /// the place of the base score, as it does there.
  public Matrix withOffsets(double[] offsets) {
    return new Matrix(values, rowCount, isColumnMajor, rowStarts, columns, requireNonNull(offsets));
  }

  /// The number of rows.
  public int rowCount() {
    return rowCount;
  }

  double value(int index) {
    return values instanceof float[] floats ? floats[index] : ((double[]) values)[index];
  }

  /// Runs before each call, since the arrays may have changed.
  void check(int featureCount, int outputCount) {
    if (offsets != null) {
      Scorer.requireRoom("offsets", offsets.length, rowCount, outputCount);
      for (int i = 0; i < rowCount * outputCount; i++) {
        if (!Float.isFinite((float) offsets[i])) {
          throw new IllegalArgumentException(
              "row %d has the offset %s, and needs a finite one"
                  .formatted(i / outputCount, offsets[i]));
        }
      }
    }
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
