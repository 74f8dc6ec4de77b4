package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.Matrix;
import dev.cordwood.table.SparseEntries;
import dev.cordwood.trainer.Dataset;
import java.util.Arrays;
import java.util.List;

/// The features of some rows: row-major, or as the entries that a sparse table stores.
///
/// @param rowStarts where each row's entries start, and where the last row's end; empty if dense
/// @param columns the feature of each entry; empty if dense
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FeatureRows(double[] values, int width, int[] rowStarts, int[] columns) {
  private static final int[] NONE = {};
  private static final int MAX_CELLS = Integer.MAX_VALUE - 16;

  static FeatureRows dense(double[] values, int width) {
    return new FeatureRows(values, width, NONE, NONE);
  }

  /// Keeps the entries of the columns that are features.
  ///
  /// @param featureOfColumn negative for a column that is none, and otherwise ascending
  static FeatureRows sparse(SparseEntries stored, int[] featureOfColumn, int width) {
    int[] starts = new int[stored.rowStarts().length];
    int[] columns = stored.columns();
    double[] values = stored.values();
    int size = 0;
    for (int row = 1; row < starts.length; row++) {
      for (int entry = stored.rowStarts()[row - 1]; entry < stored.rowStarts()[row]; entry++) {
        int feature = featureOfColumn[columns[entry]];
        if (feature >= 0) {
          columns[size] = feature;
          values[size++] = values[entry];
        }
      }
      starts[row] = size;
    }
    return new FeatureRows(
        Arrays.copyOf(values, size), width, starts, Arrays.copyOf(columns, size));
  }

  /// One after another. There must be some, all dense or all sparse.
  static FeatureRows join(List<FeatureRows> parts, String tableName) {
    long size = parts.stream().mapToLong(part -> part.values.length).sum();
    if (size > MAX_CELLS) {
      throw new InputException(
          tableName + " has too many cells to hold; use fewer rows or columns");
    }
    FeatureRows all =
        parts.getFirst().room(parts.stream().mapToInt(FeatureRows::rowCount).sum(), (int) size);
    int row = 0;
    for (FeatureRows part : parts) {
      part.copy(0, part.rowCount(), all, row);
      row += part.rowCount();
    }
    return all;
  }

  public boolean isSparse() {
    return rowStarts.length > 0;
  }

  public int rowCount() {
    return isSparse() ? rowStarts.length - 1 : values.length / width;
  }

  /// For a forest to score.
  public Matrix matrix() {
    return isSparse()
        ? Matrix.sparse(rowStarts, columns, values)
        : Matrix.rowMajor(values, rowCount());
  }

  Dataset dataset(float[] targets) {
    return isSparse()
        ? Dataset.sparse(rowStarts, columns, values, width, targets)
        : Dataset.of(values, width, targets);
  }

  FeatureRows only(int[] rows) {
    FeatureRows chosen =
        room(rows.length, Arrays.stream(rows).map(row -> start(row + 1) - start(row)).sum());
    for (int i = 0; i < rows.length; i++) {
      copy(rows[i], 1, chosen, i);
    }
    return chosen;
  }

  /// Whether a dense row's features are all missing.
  boolean isEmpty(int row) {
    for (int at = start(row); at < start(row + 1); at++) {
      if (!Double.isNaN(values[at])) {
        return false;
      }
    }
    return !isSparse();
  }

  long byteSize() {
    return (long) Double.BYTES * values.length
        + (long) Integer.BYTES * (rowStarts.length + columns.length);
  }

  private int start(int row) {
    return isSparse() ? rowStarts[row] : row * width;
  }

  private FeatureRows room(int rowCount, int size) {
    return isSparse()
        ? new FeatureRows(new double[size], width, new int[rowCount + 1], new int[size])
        : dense(new double[size], width);
  }

  /// The rows of `into` before `at` must be filled.
  private void copy(int first, int count, FeatureRows into, int at) {
    int from = start(first);
    int to = into.start(at);
    System.arraycopy(values, from, into.values, to, start(first + count) - from);
    if (isSparse()) {
      System.arraycopy(columns, from, into.columns, to, start(first + count) - from);
      for (int row = 1; row <= count; row++) {
        into.rowStarts[at + row] = rowStarts[first + row] - from + to;
      }
    }
  }
}
