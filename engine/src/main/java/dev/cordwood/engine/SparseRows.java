package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Spreads sparse rows over just the columns that a forest reads, so that a very wide model costs
/// no more than a narrow one.
final class SparseRows extends StagedRows {
  final int capacity;

  private final int[] usedColumns;
  private final double absent;
  private final double[] cells;
  private int firstRow;
  private boolean doubles;

  SparseRows(Model model, int blockRows) {
    this.usedColumns =
        IntStream.range(0, model.packed().count(Section.FEATURE_COLUMNS))
            .boxed()
            .flatMap(feature -> model.sources(model.packed().inputColumn(feature)).stream())
            .mapToInt(Integer::intValue)
            .sorted()
            .distinct()
            .toArray();
    this.absent = model.metadata().features().absentValue();
    this.capacity = capacity(usedColumns.length, blockRows);
    this.cells = new double[capacity * usedColumns.length];
  }

  /// Of two entries for one feature, the later counts.
  void stage(Matrix matrix, int first, int count) {
    int[] starts = requireNonNull(matrix.rowStarts);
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
