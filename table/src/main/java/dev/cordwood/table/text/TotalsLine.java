package dev.cordwood.table.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// The line of sums with which a spreadsheet or a report ends: a word such as `Total`, and after it
/// only numbers and gaps, of which one adds up its column. Learned as a row, it is an outlier that
/// can ruin a regression.
///
/// @param before the text above it
/// @param line its number in the table
record TotalsLine(TextChunker.Text before, long line) {
  private static final Pattern WORD =
      Pattern.compile(
          "(?iu)((grand )?totals?|sum|summe|gesamt(summe|ergebnis)?|totaal|totale|total g\u00E9n\u00E9ral):?");

  /// A currency's code has three letters.
  private static final Pattern SUM = Pattern.compile("(?!.*\\p{L}{4}).*\\d.*");

  /// Looks at the end of a table's `last` text. It judges by the table's `first` rows alone, so
  /// that every pass agrees, however it cuts the text.
  static Optional<TotalsLine> ending(
      TextChunker.Text last, List<CsvSample.Row> first, char delimiter, boolean quoting) {
    String content = last.content();
    int end = content.length();
    while (end > 0 && isFiller(content.charAt(end - 1), delimiter)) {
      end--;
    }
    int start =
        Math.max(content.lastIndexOf('\n', end - 1), content.lastIndexOf('\r', end - 1)) + 1;
    String text = content.substring(start, end);
    boolean endsQuotedCell = quoting && text.chars().filter(c -> c == '"').count() % 2 == 1;
    if (endsQuotedCell
        || CsvSample.split(text, delimiter, quoting).rows().stream()
            .noneMatch(row -> isTotals(row.cells(), first))) {
      return Optional.empty();
    }
    String above = content.substring(0, start);
    return Optional.of(
        new TotalsLine(
            new TextChunker.Text(above, last.firstLine(), last.records(), last.hasQuotes(), false),
            last.firstLine() + above.lines().count()));
  }

  /// Whether a character may occur in a row without values.
  static boolean isFiller(char c, char delimiter) {
    return c <= ' ' || c == delimiter;
  }

  private static boolean isTotals(List<String> cells, List<CsvSample.Row> first) {
    int[] filled = IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isEmpty()).toArray();
    if (filled.length < 2
        || !WORD.matcher(cells.get(filled[0])).matches()
        || !IntStream.of(filled).skip(1).mapToObj(cells::get).allMatch(SUM.asMatchPredicate())) {
      return false;
    }
    List<List<String>> others =
        first.stream()
            .map(CsvSample.Row::cells)
            .filter(row -> !row.subList(0, Math.min(row.size(), cells.size())).equals(cells))
            .toList();
    boolean areAll = others.size() < first.size();
    // A firm may be called Total, and an operation sum.
    return !column(others, filled[0]).contains(cells.get(filled[0]))
        && IntStream.of(filled)
            .skip(1)
            .anyMatch(i -> ColumnSums.mayAddUpTo(cells.get(i), column(others, i), areAll));
  }

  private static List<String> column(List<List<String>> rows, int column) {
    return rows.stream().filter(row -> column < row.size()).map(row -> row.get(column)).toList();
  }
}
