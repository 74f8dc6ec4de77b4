package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.text.CsvSample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds where a text table starts and whether its first row names the columns. Taking data for a
/// header would lose a row without a word, so in doubt it asks.
///
/// @param first the header, or else the first row of data
/// @param names one for each column, or none when there is no header
/// @param width the number of columns
record CsvHeader(Row first, List<String> names, int width) {
  private static final int MAX_TITLE_ROWS = 20;

  /// From this width on, a first row of 0, 1, 2... is taken for pandas' default header.
  private static final int MIN_COUNTING_WIDTH = 4;

  /// `place` words a line of the sample for a message.
  static CsvHeader find(CsvSample sample, ReadSettings options, LongFunction<String> place) {
    List<Row> rows = sample.rows();
    int width = sample.usualWidth();
    int named =
        Boolean.FALSE.equals(options.header) ? -1 : rowWithNames(rows, options.expectedNames);
    int start = named >= 0 ? named : afterTitles(rows, width);
    Row first = rows.get(start);
    List<Row> below = rows.subList(start + 1, rows.size());
    boolean isHeader =
        options.header != null
            ? options.header
            : named >= 0 || isHeader(first.cells(), below, place.apply(first.line()));
    List<String> cells = first.cells();
    if (!isHeader) {
      return new CsvHeader(first, List.of(), cells.size());
    }
    if (cells.size() == width - 1 && hasRowNames(sample, below, width)) {
      // R's write.table gives the column of row names no cell in the header.
      cells = Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    return new CsvHeader(first, cells, cells.size());
  }

  /// The names with their padding.
  List<String> rawNames() {
    int unnamed = names.size() - first.raw().size();
    return unnamed < 0
        ? names
        : Stream.concat(names.stream().limit(unnamed), first.raw().stream()).toList();
  }

  /// The rows of a sample that are data.
  List<Row> dataIn(CsvSample sample) {
    long firstLine = first.line() + (names.isEmpty() ? 0 : 1);
    return sample.rows().stream().filter(row -> row.line() >= firstLine).toList();
  }

  /// The first row that has most of the expected names, or -1.
  private static int rowWithNames(List<Row> rows, List<String> expected) {
    Set<String> keys =
        expected.stream()
            .map(name -> ColumnNames.keys(name).getFirst())
            .collect(Collectors.toSet());
    for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS) && !keys.isEmpty(); i++) {
      Set<String> found = new HashSet<>();
      rows.get(i).raw().forEach(cell -> found.addAll(ColumnNames.keys(cell)));
      rows.get(i).raw().stream()
          .filter(cell -> !NumberParser.looksNumeric(cell))
          .forEach(cell -> ColumnNames.identifierOf(cell).ifPresent(found::add));
      found.retainAll(keys);
      boolean onlyNumbers = found.stream().allMatch(NumberParser::looksNumeric);
      if (onlyNumbers ? found.size() == keys.size() : 2 * found.size() > keys.size()) {
        return i;
      }
    }
    return -1;
  }

  /// Titles are short rows that start with text. More than one cell makes a row a title only when a
  /// row of names follows.
  private static int afterTitles(List<Row> rows, int width) {
    int start = 0;
    boolean loneCells = true;
    for (; start < Math.min(rows.size() - 1, MAX_TITLE_ROWS); start++) {
      Row row = rows.get(start);
      boolean fillsTable = row.cells().size() >= width && row.filledCells() > (width > 2 ? 1 : 0);
      if (fillsTable || (row.filledCells() > 0 && !isText(row.cells().getFirst()))) {
        break;
      }
      loneCells &= row.cells().size() == 1;
    }
    List<String> next = rows.get(start).cells();
    boolean namesFollow =
        next.stream().anyMatch(CsvHeader::isText)
            && next.stream().noneMatch(NumberParser::looksNumeric);
    return namesFollow || (loneCells && width > 2) ? start : 0;
  }

  private static boolean isHeader(List<String> first, List<Row> below, String place) {
    boolean textOverNumbers = false;
    boolean textRecurs = false;
    for (int column = 0; column < first.size() && !textOverNumbers; column++) {
      int at = column;
      if (isText(first.get(at))) {
        List<String> under =
            below.stream()
                .filter(row -> row.cells().size() > at)
                .map(row -> row.cells().get(at))
                .toList();
        textOverNumbers |=
            under.stream().anyMatch(NumberParser::looksNumeric)
                && under.stream().noneMatch(CsvHeader::isText);
        textRecurs |= under.contains(first.get(at));
      }
    }
    if (first.stream().noneMatch(NumberParser::looksNumeric)) {
      boolean marksMissing =
          first.stream().anyMatch(cell -> !cell.isEmpty() && NumberParser.isMissing(cell));
      return first.stream().anyMatch(CsvHeader::isText)
          && (textOverNumbers || !(textRecurs || marksMissing));
    }
    List<String> counted = first.getFirst().isEmpty() ? first.subList(1, first.size()) : first;
    boolean counts =
        IntStream.range(0, counted.size()).allMatch(i -> counted.get(i).equals("" + i));
    if (counts && counted.size() >= MIN_COUNTING_WIDTH && !below.isEmpty()) {
      return true;
    }
    if (textOverNumbers
        || (counted.size() > 1 && (counts || countsOverFractions(counted, below)))) {
      throw new TableException(
          place + " may be column names or data; say which with --header or --no-header");
    }
    return false;
  }

  /// R quotes its row names, or else numbers them from 1 in a file with tabs. Anything less may be
  /// a stray cell.
  private static boolean hasRowNames(CsvSample sample, List<Row> rows, int width) {
    boolean numbered =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cells().getFirst().equals("" + (i + 1)));
    return rows.stream().allMatch(row -> row.cells().size() == width)
        && rows.stream().anyMatch(row -> !row.cells().getLast().isEmpty())
        && (rows.stream().allMatch(row -> row.isQuoted(0))
            || (numbered && sample.delimiter() == '\t'));
  }

  /// Whether a row is some order of consecutive whole numbers, over rows of fractions.
  private static boolean countsOverFractions(List<String> first, List<Row> below) {
    if (!first.stream().allMatch(cell -> cell.matches("\\d{1,6}"))) {
      return false;
    }
    int[] numbers = first.stream().mapToInt(Integer::parseInt).sorted().distinct().toArray();
    return numbers.length == first.size()
        && numbers[numbers.length - 1] - numbers[0] < numbers.length
        && below.stream()
            .anyMatch(
                row ->
                    2 * row.cells().stream().filter(cell -> cell.matches("-?\\d*[.,]\\d+")).count()
                        > first.size());
  }

  private static boolean isText(String cell) {
    return !NumberParser.isMissing(cell) && !NumberParser.looksNumeric(cell);
  }
}
