package dev.cordwood.trainer.data;

import dev.cordwood.engine.Matrix;
import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/// The feature values of some rows.
public sealed interface RowValues extends Rows
    permits RowValues.Floats, RowValues.Doubles, SparseValues {
  int width();

  /// The number of cells.
  int length();

  Matrix matrix();

  default int rowCount() {
    return length() / width();
  }

  @Override
  default void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    for (int i = 0; i < columns.length; i++) {
      for (int row = 0; row < count; row++) {
        into[i][row] = (float) value(firstRow + row, columns[i]);
      }
    }
  }

  @Override
  default void readRow(int row, int[] columns, double[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = value(row, columns[i]);
    }
  }

  /// A row-major array of float32.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Floats(float[] values, int width) implements RowValues {
    @Override
    public Optional<DenseCells> cells() {
      return Optional.of(new DenseCells(MemorySegment.ofArray(values), Float.BYTES, false, width));
    }

    @Override
    public int length() {
      return values.length;
    }

    @Override
    public boolean holdsDoubles() {
      return false;
    }

    @Override
    public double value(int row, int column) {
      return values[row * width + column];
    }

    @Override
    public Matrix matrix() {
      return Matrix.rowMajor(values, rowCount());
    }
  }

  /// The same of float64.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Doubles(double[] values, int width) implements RowValues {
    @Override
    public Optional<DenseCells> cells() {
      return Optional.of(new DenseCells(MemorySegment.ofArray(values), Double.BYTES, false, width));
    }

    @Override
    public int length() {
      return values.length;
    }

    @Override
    public boolean holdsDoubles() {
      return true;
    }

    @Override
    public double value(int row, int column) {
      return values[row * width + column];
    }

    @Override
    public Matrix matrix() {
      return Matrix.rowMajor(values, rowCount());
    }
  }
}
