package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Rows;
import org.jspecify.annotations.Nullable;

/// A caller's rows with further columns after their own, which are computed a block at a time.
abstract class ExtendedRows implements Rows {
  private @Nullable Rows given;
  private int featureCount;
  private int firstRow;

  /// One value. `column` counts the further columns, and `row` the rows of the block.
  abstract double further(int column, int row);

  /// Copies `count` values of a further column, from a row of the block on.
  abstract void readFurther(int column, int row, int count, float[] into);

  /// Lets go of the model and the scratch memory.
  abstract void forget();

  final void extend(Rows rows, int ownColumns, int first) {
    given = rows;
    featureCount = ownColumns;
    firstRow = first;
  }

  final int firstRow() {
    return firstRow;
  }

  final void clear() {
    if (given != null) {
      given = null;
      forget();
    }
  }

  @Override
  public boolean holdsDoubles() {
    return requireNonNull(given).holdsDoubles();
  }

  @Override
  public final double value(int row, int column) {
    return column < featureCount
        ? requireNonNull(given).value(row, column)
        : further(column - featureCount, row - firstRow);
  }

  @Override
  public final void readColumns(int[] columns, int first, int count, float[][] into) {
    Rows rows = requireNonNull(given);
    if (areAllGiven(columns)) {
      rows.readColumns(columns, first, count, into);
      return;
    }
    for (int i = 0; i < columns.length; i++) {
      if (columns[i] >= featureCount) {
        readFurther(columns[i] - featureCount, first - firstRow, count, into[i]);
      } else {
        for (int row = 0; row < count; row++) {
          into[i][row] = (float) rows.value(first + row, columns[i]);
        }
      }
    }
  }

  private boolean areAllGiven(int[] columns) {
    for (int column : columns) {
      if (column >= featureCount) {
        return false;
      }
    }
    return true;
  }
}
