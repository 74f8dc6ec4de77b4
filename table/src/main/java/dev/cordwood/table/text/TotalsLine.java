package dev.cordwood.table.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// The line of sums with which a spreadsheet or a report ends: a word such as `Total`, and after it
/// only numbers and gaps. Learned as a row, it is an outlier that can ruin a regression.
///
/// @param before the text above it
/// @param line its number in the table
record TotalsLine(TextChunker.Text before, long line) {
  private static final Pattern WORD =
      Pattern.compile(
          "(?iu)((grand )?totals?|sum|summe|gesamt(summe|ergebnis)?|totaal|totale|total g\u00E9n\u00E9ral):?");

  /// A currency's code has three letters.
  private static final Pattern SUM = Pattern.compile("(?!.*\\p{L}{4}).*\\d.*");

  /// Looks at the end of a table's `last` text. The word is a mere label if its column has it in
  /// another row of the `sample` too.
  static Optional<TotalsLine> ending(TextChunker.Text last, CsvSample sample, boolean quoting) {
    String content = last.content();
    int end = content.length();
    while (end > 0 && isFiller(content.charAt(end - 1), sample.delimiter())) {
      end--;
    }
    int start =
        Math.max(content.lastIndexOf('\n', end - 1), content.lastIndexOf('\r', end - 1)) + 1;
    String text = content.substring(start, end);
    boolean endsQuotedCell = quoting && text.chars().filter(c -> c == '"').count() % 2 == 1;
    if (endsQuotedCell
        || CsvSample.split(text, sample.delimiter(), quoting).rows().stream()
            .noneMatch(row -> isTotals(row.cells(), sample))) {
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

  private static boolean isTotals(List<String> cells, CsvSample sample) {
    int[] filled = IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isEmpty()).toArray();
    if (filled.length < 2 || !WORD.matcher(cells.get(filled[0])).matches()) {
      return false;
    }
    int column = filled[0];
    long uses =
        sample.rows().stream()
            .map(CsvSample.Row::cells)
            .filter(row -> column < row.size() && row.get(column).equals(cells.get(column)))
            .filter(row -> !row.subList(0, Math.min(row.size(), cells.size())).equals(cells))
            .count();
    return uses == 0
        && IntStream.of(filled).skip(1).mapToObj(cells::get).allMatch(SUM.asMatchPredicate());
  }
}
