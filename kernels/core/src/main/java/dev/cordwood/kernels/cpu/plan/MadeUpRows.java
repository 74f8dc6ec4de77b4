package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.train.Draws;

/// Rows to warm kernels on: small whole numbers, which serve as categories too, and missing values.
enum MadeUpRows implements Rows {
  INSTANCE;

  @Override
  public boolean holdsDoubles() {
    return false;
  }

  @Override
  public double value(int row, int column) {
    int draw = (int) (Draws.bits(column, row) & 15);
    return draw == 15 ? Double.NaN : draw - 4;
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
