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
}
