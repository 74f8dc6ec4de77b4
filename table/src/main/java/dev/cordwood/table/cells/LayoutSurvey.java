package dev.cordwood.table.cells;

import java.util.List;
import java.util.function.ToIntFunction;

/// Finds a column's [CellLayout] from a table's first rows.
///
/// To pandas and the libraries, `north` with a space after it is a label of its own. So padding is
/// dropped only where it is the file's: a space beside each delimiter, or cells of one width.
public final class LayoutSurvey {
  /// So many cells with the same padding are no coincidence, even of one label.
  private static final int MANY_CELLS = 20;

  /// One cell of the column, with its padding and without its quotes.
  public record Cell(String raw, boolean isQuoted) {}

  private LayoutSurvey() {}

  /// `padsOthers` says whether the table has padded numbers or names.
  public static CellLayout of(List<Cell> column, boolean padsOthers) {
    boolean quotesEmptyText =
        column.stream().anyMatch(cell -> cell.isQuoted() && cell.raw().isEmpty());
    List<Cell> filled = column.stream().filter(cell -> !Cells.trim(cell.raw()).isEmpty()).toList();
    // Padding outside quotes is gone already.
    List<Cell> bare = filled.stream().filter(cell -> !cell.isQuoted()).toList();
    List<String> cells = (bare.isEmpty() ? filled : bare).stream().map(Cell::raw).toList();
    boolean varies = filled.stream().map(cell -> Cells.trim(cell.raw())).distinct().count() > 1;
    if (!varies && !padsOthers && cells.size() < MANY_CELLS) {
      return new CellLayout(0, 0, quotesEmptyText);
    }
    boolean aligned =
        cells.stream().mapToInt(String::length).distinct().count() == 1
            && cells.stream().map(Cells::trim).mapToInt(String::length).distinct().count() > 1;
    return aligned
        ? new CellLayout(CellLayout.ALL, CellLayout.ALL, quotesEmptyText)
        : new CellLayout(
            shared(cells, Cells::paddingBefore),
            shared(cells, Cells::paddingAfter),
            quotesEmptyText);
  }

  public static boolean isPaddedNumber(String raw) {
    String trimmed = Cells.trim(raw);
    return trimmed.length() < raw.length() && NumberParser.looksNumeric(trimmed);
  }

  /// One space sets cells apart. More line them up, and later cells may have any number.
  private static int shared(List<String> cells, ToIntFunction<String> padding) {
    int least = cells.stream().mapToInt(padding).min().orElse(0);
    return least > 1 ? CellLayout.ALL : least;
  }
}
