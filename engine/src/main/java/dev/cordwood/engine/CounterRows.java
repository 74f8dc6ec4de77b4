package dev.cordwood.engine;

import dev.cordwood.engine.model.Counters;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.Rows;

/// Rows with their [Counters] as further columns.
final class CounterRows extends StagedRows {
  final int capacity;

  private final Counters counters;
  private final int featureCount;
  private final float[] cells;
  private Rows given;
  private int firstRow;

  CounterRows(Model model, int blockRows, Rows given) {
    this.counters = model.counters();
    this.featureCount = model.metadata().features().count();
    this.capacity = capacity(counters.count(), blockRows);
    this.cells = new float[capacity * counters.count()];
    this.given = given;
  }

  void stage(Rows rows, int first, int count) {
    given = rows;
    firstRow = first;
    for (int row = 0; row < count; row++) {
      counters.lookUp(rows, first + row, cells, row * counters.count());
    }
  }

  @Override
  public boolean holdsDoubles() {
    return given.holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    return column < featureCount
        ? given.value(row, column)
        : cells[(row - firstRow) * counters.count() + column - featureCount];
  }
}
