package dev.cordwood.server.input;

import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.LayoutSurvey;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/// Finds what a request's CSV has put around its labels, as the command does for a file.
final class CsvLayouts {
  private static final int SURVEYED_ROWS = 200;

  private final BitSet quoted = new BitSet();

  /// Most requests have neither padding nor `""`, and need no survey.
  private boolean isPlain = true;

  void note(int cell, String text, boolean isQuoted) {
    if (isQuoted) {
      quoted.set(cell);
    }
    isPlain &= text.isEmpty() ? !isQuoted : Cells.trim(text).length() == text.length();
  }

  /// The rows with their columns' layouts. Beside `""`, a bare empty cell becomes a missing value.
  InputRows.Grid applyTo(InputRows.Grid grid) {
    if (isPlain) {
      return grid;
    }
    RequestCells cells = grid.cells();
    int rows = Math.min(grid.rowCount(), SURVEYED_ROWS);
    boolean padsOthers =
        grid.names().stream().anyMatch(name -> !Cells.trim(name).equals(name))
            || IntStream.range(grid.first(), grid.first() + rows * grid.width())
                .mapToObj(cells::text)
                .anyMatch(LayoutSurvey::isPaddedNumber);
    List<CellLayout> layouts =
        IntStream.range(0, grid.width())
            .mapToObj(column -> LayoutSurvey.of(sample(grid, column, rows), padsOthers))
            .toList();
    for (int cell = grid.first(); cell < cells.size(); cell++) {
      if (layouts.get(cell % grid.width()).quotesEmptyText()
          && !quoted.get(cell)
          && cells.text(cell).isEmpty()) {
        cells.setNumber(cell, Double.NaN);
      }
    }
    return new InputRows.Grid(
        cells, grid.first(), grid.rowCount(), grid.width(), grid.names(), layouts);
  }

  private List<LayoutSurvey.Cell> sample(InputRows.Grid grid, int column, int rows) {
    return IntStream.range(0, rows)
        .map(row -> grid.first() + row * grid.width() + column)
        .mapToObj(cell -> new LayoutSurvey.Cell(grid.cells().text(cell), quoted.get(cell)))
        .toList();
  }
}
