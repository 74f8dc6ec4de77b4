package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.train.Draws;

/// Rows to warm kernels on: small whole numbers, which serve as categories too, and missing values.
enum MadeUpRows implements Rows {
  INSTANCE;

  private static final int ROW_COUNT = 1 << 20;
  private static final MarginSink NOWHERE = (row, margins) -> {};

  /// A task that scores the next `count` of these rows each time that it runs.
  static Runnable scoring(Executor executor, int count) {
    Scratch scratch = new Scratch();
    return new Runnable() {
      private int firstRow;

      @Override
      public void run() {
        executor.margins(INSTANCE, firstRow, count, NOWHERE, scratch);
        firstRow = (firstRow + count) % ROW_COUNT;
      }
    };
  }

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
