package dev.cordwood.trainer.data;

import dev.cordwood.engine.Matrix;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.trainer.DataException;
import java.util.Arrays;

/// Compressed sparse rows, whose columns ascend within each row.
public final class SparseValues implements RowValues {
  private final int[] rowStarts;
  private final int[] columns;

  /// The stored values, as rows of one.
  private final RowValues values;

  private final int width;
  private final double absent;

  private SparseValues(int[] rowStarts, int[] columns, RowValues values, int width, double absent) {
    this.rowStarts = rowStarts;
    this.columns = columns;
    this.values = values;
    this.width = width;
    this.absent = absent;
  }

  /// Copies the entries only if some row's are out of order. An absent entry is 0.
  public static SparseValues of(int[] rowStarts, int[] columns, RowValues values, int width) {
    if (width > BinLists.MAX_FEATURES) {
      throw new DataException(
          "sparse data has at most %d features, not %d; hash or renumber them"
              .formatted(BinLists.MAX_FEATURES, width));
    }
    requireRowsFit(rowStarts, Math.min(columns.length, values.rowCount()));
    SparseValues given = new SparseValues(rowStarts, columns, values, width, 0);
    return given.checkColumns() ? given : given.sorted();
  }

  /// The same entries, with another value for those that are absent.
  SparseValues withAbsent(double value) {
    return new SparseValues(rowStarts, columns, values, width, value);
  }

  double absent() {
    return absent;
  }

  /// The row's entries lie from here up to the next row's start.
  int start(int row) {
    return rowStarts[row];
  }

  int column(int entry) {
    return columns[entry];
  }

  double stored(int entry) {
    return values.value(entry, 0);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int rowCount() {
    return rowStarts.length - 1;
  }

  @Override
  public int length() {
    if ((long) rowCount() * width > Integer.MAX_VALUE - 8) {
      throw new DataException(
          "%d rows of %d features are too many for a learner that needs them dense"
              .formatted(rowCount(), width));
    }
    return rowCount() * width;
  }

  @Override
  public boolean holdsDoubles() {
    return values.holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    int entry = Arrays.binarySearch(columns, rowStarts[row], rowStarts[row + 1], column);
    return entry >= 0 ? stored(entry) : absent;
  }

  @Override
  public Matrix matrix() {
    return values instanceof Floats floats
        ? Matrix.sparse(rowStarts, columns, floats.values())
        : Matrix.sparse(rowStarts, columns, ((Doubles) values).values());
  }

  private static void requireRowsFit(int[] rowStarts, int entryCount) {
    if (rowStarts.length < 2) {
      throw new DataException(
          "the data has no rows: rowStarts needs one entry more than there are rows");
    }
    for (int row = 0; row < rowStarts.length - 1; row++) {
      if (rowStarts[row] < 0
          || rowStarts[row] > rowStarts[row + 1]
          || rowStarts[row + 1] > entryCount) {
        throw new DataException(
            "row %d has the entries from %d up to %d, and there are %d"
                .formatted(row + 1, rowStarts[row], rowStarts[row + 1], entryCount));
      }
    }
  }

  /// Returns whether each row's columns ascend.
  private boolean checkColumns() {
    boolean ascending = true;
    for (int row = 0; row < rowCount(); row++) {
      for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (columns[entry] < 0 || columns[entry] >= width) {
          throw new DataException(
              "row %d has an entry for feature %d, and the features are 0 to %d"
                  .formatted(row + 1, columns[entry], width - 1));
        }
        ascending &= entry == rowStarts[row] || columns[entry - 1] < columns[entry];
      }
    }
    return ascending;
  }

  private SparseValues sorted() {
    int end = rowStarts[rowCount()];
    int[] sortedColumns = new int[end];
    double[] sortedValues = new double[end];
    for (int row = 0; row < rowCount(); row++) {
      int start = rowStarts[row];
      long[] keys = new long[rowStarts[row + 1] - start];
      Arrays.setAll(keys, i -> ((long) columns[start + i] << Integer.SIZE) | (start + i));
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        sortedColumns[start + i] = columns[(int) keys[i]];
        sortedValues[start + i] = stored((int) keys[i]);
        if (i > 0 && sortedColumns[start + i] == sortedColumns[start + i - 1]) {
          throw new DataException(
              "row %d has two entries for feature %d".formatted(row + 1, sortedColumns[start + i]));
        }
      }
    }
    return new SparseValues(rowStarts, sortedColumns, new Doubles(sortedValues, 1), width, absent);
  }
}
