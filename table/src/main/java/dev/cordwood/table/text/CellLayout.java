package dev.cordwood.table.text;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.text.CsvSample.Row;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/// What a text table puts around every label of a column, as its first rows show.
///
/// To pandas and the libraries, `north` with a space after it is a label of its own. So padding is
/// dropped only where it is the file's: a space beside each delimiter, or cells of one width.
///
/// @param before the most characters of padding to drop at the start
/// @param after the same at the end
/// @param quotesEmptyText whether the empty label is written `""`, so that a bare cell is missing
public record CellLayout(int before, int after, boolean quotesEmptyText) {
  public static final CellLayout NONE = new CellLayout(0, 0, false);

  private static final int ALL = Integer.MAX_VALUE;

  /// So many cells with the same padding are no coincidence, even of one label.
  private static final int MANY_CELLS = 20;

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
        ? new CellLayout(ALL, ALL, quotesEmptyText)
        : new CellLayout(
            shared(cells, Cells::paddingBefore),
            shared(cells, Cells::paddingAfter),
            quotesEmptyText);
  }

  static boolean padsNumbersOrNames(CsvHeader header, List<Row> data) {
    return !header.rawNames().equals(header.names())
        || data.stream().anyMatch(CellLayout::padsNumber);
  }

  /// Also drops what is never text, such as the byte-order mark of a file that was appended.
  public String strip(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isLayout(cell.charAt(start), start < before)) {
      start++;
    }
    while (start < end && isLayout(cell.charAt(end - 1), cell.length() - end < after)) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isLayout(char c, boolean inPadding) {
    return inPadding ? Cells.isPadding(c) : c == '\uFEFF' || c == 0 || c == 0x1A;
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
    return least > 1 ? ALL : least;
  }
}
