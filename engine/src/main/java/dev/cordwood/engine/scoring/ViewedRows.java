package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.RowView;
import org.jspecify.annotations.Nullable;

/// A reusable adapter from a caller's [RowView] to what the kernels read.
final class ViewedRows extends StagedRows {
  private @Nullable RowView view;

  /// Null lets go of the caller's memory.
  void view(@Nullable RowView view) {
    this.view = view;
  }

  boolean inUse() {
    return view != null;
  }

  @Override
  public boolean holdsDoubles() {
    return requireNonNull(view).holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    return requireNonNull(view).value(row, column);
  }

  /// Goes row by row, so that a view of a file in chunks seldom has to go back to an earlier one.
  @Override
  public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    RowView rows = requireNonNull(view);
    for (int row = 0; row < count; row++) {
      for (int i = 0; i < columns.length; i++) {
        into[i][row] = (float) rows.value(firstRow + row, columns[i]);
      }
    }
  }
}
