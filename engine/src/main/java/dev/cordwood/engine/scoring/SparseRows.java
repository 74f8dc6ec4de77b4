package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Scratch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Spreads sparse rows over just the columns that a forest reads, so that a very wide model costs
/// no more than a narrow one.
final class SparseRows extends StagedRows {
  private static final Scratch.Slot<double[]> CELLS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);
  private static final int[] NO_COLUMNS = {};
  private static final double[] NO_CELLS = {};

  private @Nullable MatrixArrays viewed;
  private int[] usedColumns = NO_COLUMNS;
  private double absent;
  private double[] cells = NO_CELLS;
  private int firstRow;
  private boolean doubles;

  void view(ScoringPlan plan, MatrixArrays matrix) {
    viewed = matrix;
    usedColumns = plan.usedColumns();
    absent = plan.model.metadata().features().absentValue();
  }

  boolean inUse() {
    return viewed != null;
  }

  /// Lets go of the caller's memory and the model's.
  void clear() {
    if (inUse()) {
      viewed = null;
      usedColumns = NO_COLUMNS;
      cells = NO_CELLS;
    }
  }

  /// Of two entries for one feature, the later counts.
  void stage(int first, int count, Scratch scratch) {
    MatrixArrays matrix = requireNonNull(viewed);
    int[] starts = requireNonNull(matrix.rowStarts);
    cells = scratch.reserve(CELLS, room(usedColumns.length, count));
    firstRow = first;
    doubles = matrix.values instanceof double[];
    Arrays.fill(cells, 0, count * usedColumns.length, absent);
    for (int row = 0; row < count; row++) {
      for (int entry = starts[first + row]; entry < starts[first + row + 1]; entry++) {
        int slot = slotOf(matrix.columns[entry]);
        if (slot >= 0) {
          cells[row * usedColumns.length + slot] = matrix.value(entry);
        }
      }
    }
  }

  @Override
  public boolean holdsDoubles() {
    return doubles;
  }

  @Override
  public double value(int row, int column) {
    int slot = slotOf(column);
    return slot < 0 ? absent : cells[(row - firstRow) * usedColumns.length + slot];
  }

  private int slotOf(int column) {
    // When no earlier column is unused, there is nothing to search for.
    return column < usedColumns.length && usedColumns[column] == column
        ? column
        : Arrays.binarySearch(usedColumns, column);
  }
}
