package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Counters;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import org.jspecify.annotations.Nullable;

/// Rows with their [Counters] as further columns.
final class CounterRows extends StagedRows {
  private static final Scratch.Slot<float[]> CELLS = new Scratch.Slot<>(Float.BYTES, float[]::new);
  private static final float[] NO_CELLS = {};

  private @Nullable Rows given;
  private float[] cells = NO_CELLS;
  private int featureCount;
  private int counterCount;
  private int firstRow;

  void stage(ScoringPlan plan, Rows rows, int first, int count, Scratch scratch) {
    Counters counters = plan.model.counters();
    given = rows;
    featureCount = plan.featureCount;
    counterCount = counters.count();
    firstRow = first;
    cells = scratch.reserve(CELLS, room(counterCount, count));
    for (int row = 0; row < count; row++) {
      counters.lookUp(rows, first + row, cells, row * counterCount);
    }
  }

  /// Lets go of the scratch memory.
  void clear() {
    if (given != null) {
      given = null;
      cells = NO_CELLS;
    }
  }

  @Override
  public boolean holdsDoubles() {
    return requireNonNull(given).holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    return column < featureCount
        ? requireNonNull(given).value(row, column)
        : cells[(row - firstRow) * counterCount + column - featureCount];
  }
}
