package dev.cordwood.table.text;

import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.text.CsvSample.Row;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/// Finds a column's [CellLayout] from a table's first rows.
///
/// To pandas and the libraries, `north` with a space after it is a label of its own. So padding is
/// dropped only where it is the file's: a space beside each delimiter, or cells of one width.
final class LayoutSurvey {
  /// So many cells with the same padding are no coincidence, even of one label.
  private static final int MANY_CELLS = 20;

  private LayoutSurvey() {}

  /// `padsOthers` says whether the table has padded numbers or names.
  static CellLayout of(List<Row> data, int column, boolean padsOthers) {
    List<Row> rows = data.stream().filter(row -> column < row.cells().size()).toList();
    boolean quotesEmptyText =
        rows.stream().anyMatch(row -> row.isQuoted(column) && row.raw().get(column).isEmpty());
    List<Row> filled = rows.stream().filter(row -> !row.cells().get(column).isEmpty()).toList();
    // Padding outside quotes is gone already.
    List<Row> bare = filled.stream().filter(row -> !row.isQuoted(column)).toList();
    List<String> cells =
        (bare.isEmpty() ? filled : bare).stream().map(row -> row.raw().get(column)).toList();
    boolean varies = filled.stream().map(row -> row.cells().get(column)).distinct().count() > 1;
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

  static boolean padsNumbersOrNames(CsvHeader header, List<Row> data) {
    return !header.rawNames().equals(header.names())
        || data.stream().anyMatch(LayoutSurvey::padsNumber);
  }

  private static boolean padsNumber(Row row) {
    return IntStream.range(0, row.cells().size())
        .anyMatch(
            column ->
                !row.raw().get(column).equals(row.cells().get(column))
                    && NumberParser.looksNumeric(row.cells().get(column)));
  }

  /// One space sets cells apart. More line them up, and later cells may have any number.
  private static int shared(List<String> cells, ToIntFunction<String> padding) {
    int least = cells.stream().mapToInt(padding).min().orElse(0);
    return least > 1 ? CellLayout.ALL : least;
  }
}
