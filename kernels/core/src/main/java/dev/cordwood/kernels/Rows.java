package dev.cordwood.kernels;

import java.util.Optional;

/// The input of one call, however it is stored. NaN is missing.
public interface Rows {
  /// Whether a value may be finer than float32.
  boolean holdsDoubles();

  double value(int row, int column);

  /// The memory that holds every value just as [#value] gives it, if there is such.
  default Optional<DenseCells> cells() {
    return Optional.empty();
  }

  /// Copies `count` values of each of the given columns into an array of its own, rounded to the
  /// nearest float32.
  default void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    for (int i = 0; i < columns.length; i++) {
      for (int row = 0; row < count; row++) {
        into[i][row] = (float) value(firstRow + row, columns[i]);
      }
    }
  }

  /// Copies the given columns of one row.
  default void readRow(int row, int[] columns, double[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = value(row, columns[i]);
    }
  }

  /// Copies the given columns of one row, rounded to the nearest float32.
  default void readRow(int row, int[] columns, float[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = (float) value(row, columns[i]);
    }
  }
}
