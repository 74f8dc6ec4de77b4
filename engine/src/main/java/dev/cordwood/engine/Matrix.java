package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.scoring.MatrixArrays;

/// Rows in any layout, with offsets if they have them. It wraps the caller's arrays without copying
/// them, so they may be refilled between calls.
public final class Matrix {
  final MatrixArrays arrays;

  private Matrix(MatrixArrays arrays) {
    this.arrays = arrays;
  }

  /// The usual layout, for rows that need [#withOffsets]: feature `f` of row `r` is `values[r *
  /// featureCount + f]`.
  public static Matrix rowMajor(float[] values, int rowCount) {
    return new Matrix(MatrixArrays.dense(values, rowCount, false));
  }

  /// As [#rowMajor(float\[\], int)].
  public static Matrix rowMajor(double[] values, int rowCount) {
    return new Matrix(MatrixArrays.dense(values, rowCount, false));
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(float[] values, int rowCount) {
    return new Matrix(MatrixArrays.dense(values, rowCount, true));
  }

  /// Feature `f` of row `r` is `values[f * rowCount + r]`.
  public static Matrix columnMajor(double[] values, int rowCount) {
    return new Matrix(MatrixArrays.dense(values, rowCount, true));
  }

  /// Compressed sparse rows: row `r` has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`,
  /// in any order. A feature without an entry has the forest's [Forest#absentValue].
  public static Matrix sparse(int[] rowStarts, int[] columns, float[] values) {
    return new Matrix(MatrixArrays.sparse(rowStarts, columns, values));
  }

  /// As [#sparse(int\[\], int\[\], float\[\])].
  public static Matrix sparse(int[] rowStarts, int[] columns, double[] values) {
    return new Matrix(MatrixArrays.sparse(rowStarts, columns, values));
  }

  /// The same rows with a base margin each: XGBoost's `base_margin`, LightGBM's `init_score` or
  /// CatBoost's `baseline`. There are [Forest#outputCount] for each row, row after row.
  ///
  /// An offset is added to the margin, before the link function. In a model from XGBoost it takes
  /// the place of the base score, as it does there.
  public Matrix withOffsets(double[] offsets) {
    return new Matrix(arrays.withOffsets(requireNonNull(offsets)));
  }

  /// The number of rows.
  public int rowCount() {
    return arrays.rowCount;
  }
}
