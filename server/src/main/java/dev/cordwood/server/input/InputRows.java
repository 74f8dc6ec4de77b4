package dev.cordwood.server.input;

import dev.cordwood.table.cells.CellLayout;
import java.util.List;

/// How a request's [RequestCells] make up rows.
public sealed interface InputRows permits InputRows.Grid, InputRows.Columns, Records {
  RequestCells cells();

  int rowCount();

  /// One for each column; none for a [Grid] that goes by position.
  List<String> names();

  /// Rows of equal length, one after another from the cell `first`.
  ///
  /// @param width the number of columns
  /// @param layouts what CSV has put around each column's labels; none if there is nothing
  record Grid(
      RequestCells cells,
      int first,
      int rowCount,
      int width,
      List<String> names,
      List<CellLayout> layouts)
      implements InputRows {
    public Grid(RequestCells cells, int first, int rowCount, int width, List<String> names) {
      this(cells, first, rowCount, width, names, List.of());
    }

    public Grid named(List<String> columns) {
      return new Grid(cells, first, rowCount, columns.isEmpty() ? width : columns.size(), columns);
    }
  }

  /// Columns of equal length.
  ///
  /// @param starts the first cell of each
  record Columns(RequestCells cells, int rowCount, List<String> names, List<Integer> starts)
      implements InputRows {}
}
