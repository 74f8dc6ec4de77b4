package dev.cordwood.table.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.LayoutSurvey;
import dev.cordwood.table.cells.NumberParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The first rows of a text table as one delimiter splits them, without the blank ones.
record CsvSample(char delimiter, List<Row> rows) {
  /// @param line counts from 1 within the sample
  /// @param cells trimmed
  /// @param raw with their padding
  /// @param quoted the columns whose cell was in quotes
  record Row(long line, List<String> cells, List<String> raw, Set<Integer> quoted) {
    boolean isQuoted(int column) {
      return quoted.contains(column);
    }

    boolean padsNumber() {
      return raw.stream().anyMatch(LayoutSurvey::isPaddedNumber);
    }

    long filledCells() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  /// Notes which cells were in quotes, as a record does not tell.
  private record QuotedCells(Map<Long, Set<Integer>> byLine) implements FieldModifier {
    @Override
    public String modify(long line, int column, boolean quoted, String cell) {
      if (quoted) {
        byLine.computeIfAbsent(line, key -> new HashSet<>()).add(column);
      }
      return cell;
    }
  }

  /// In order of preference. The comma is last because it also occurs inside numbers.
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

  /// Unicode promises that this is no character.
  private static final char NO_QUOTE = 0xFFFF;

  private static final int MAX_CELLS = 100_000;

  /// A header, and enough rows to tell it from data.
  private static final int MIN_LINES = 4;

  /// Drops the last lines of a wide table's start, since each cell of a sample becomes a string.
  static String shortened(String text, @Nullable Character delimiter) {
    if (text.length() <= MAX_CELLS) {
      return text;
    }
    int end = 0;
    long cells = 0;
    for (int lines = 0; end < text.length() && (lines < MIN_LINES || cells < MAX_CELLS); lines++) {
      int start = end;
      while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
        end++;
      }
      cells += cellCount(text.substring(start, end), delimiter);
      end += text.startsWith("\r\n", end) ? 2 : 1;
    }
    return text.substring(0, Math.min(end, text.length()));
  }

  /// About how many cells a line has, by any delimiter if none is known.
  static int cellCount(String line, @Nullable Character delimiter) {
    List<Character> delimiters = delimiter == null ? DELIMITERS : List.of(delimiter);
    int count = 1;
    boolean quoted = false;
    for (int at = 0; at < line.length(); at++) {
      char c = line.charAt(at);
      quoted ^= c == '"';
      count += !quoted && !Character.isDigit(c) && delimiters.contains(c) ? 1 : 0;
    }
    return count;
  }

  static List<LayoutSurvey.Cell> column(List<Row> rows, int column) {
    return rows.stream()
        .filter(row -> column < row.raw().size())
        .map(row -> new LayoutSurvey.Cell(row.raw().get(column), row.isQuoted(column)))
        .toList();
  }

  static CsvReader.CsvReaderBuilder parser(char delimiter, boolean hasQuotes) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .quoteCharacter(hasQuotes ? '"' : NO_QUOTE)
        .commentCharacter(delimiter == '#' ? '%' : '#')
        .maxBufferSize(Integer.MAX_VALUE)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(hasQuotes);
  }

  static CsvSample split(String text, char delimiter, boolean quoting) {
    List<Row> rows = new ArrayList<>();
    QuotedCells quoted = new QuotedCells(new HashMap<>());
    // The chunker has limited the text already.
    CsvRecordHandler records =
        CsvRecordHandler.of(
            handler ->
                handler
                    .fieldModifier(quoted)
                    .maxFields(Integer.MAX_VALUE)
                    .maxFieldSize(Integer.MAX_VALUE)
                    .maxRecordSize(Integer.MAX_VALUE));
    try {
      for (CsvRecord record :
          parser(delimiter, quoting && text.contains("\"")).build(records, text)) {
        List<String> cells = record.getFields().stream().map(Cells::trim).toList();
        if (cells.size() > 1 || !cells.getFirst().isEmpty()) {
          long line = record.getStartingLineNumber();
          rows.add(
              new Row(
                  line, cells, record.getFields(), quoted.byLine().getOrDefault(line, Set.of())));
        }
      }
    } catch (CsvParseException e) {
      // Either this is the wrong delimiter, or the real read will report the fault.
    }
    return new CsvSample(delimiter, rows);
  }

  /// Splits by the delimiter that gives the most rows of one width.
  static CsvSample splitBest(String text, boolean quoting) {
    CsvSample byCommas = split(text, ',', quoting);
    CsvSample best = byCommas;
    long bestScore = 0;
    for (char delimiter : DELIMITERS) {
      if (text.indexOf(delimiter) < 0) {
        continue;
      }
      CsvSample sample = delimiter == ',' ? byCommas : split(text, delimiter, quoting);
      int width = sample.usualWidth();
      long score =
          width < 2 ? 0 : sample.rows.stream().filter(row -> row.cells().size() == width).count();
      if (score > bestScore) {
        best = sample;
        bestScore = score;
      }
    }
    return best;
  }

  /// The most common number of cells in a row; of equally common ones, the largest.
  int usualWidth() {
    Map<Integer, Integer> rowsByWidth = new HashMap<>();
    rows.forEach(row -> rowsByWidth.merge(row.cells().size(), 1, Integer::sum));
    return rowsByWidth.entrySet().stream()
        .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /// The decimal mark that the given columns prove, or that the delimiter implies.
  NumberParser.Mark decimalMark(IntPredicate isNumbers) {
    if (delimiter == ',' || shows(NumberParser.Mark.POINT, '.', isNumbers)) {
      return NumberParser.Mark.POINT;
    }
    if (shows(NumberParser.Mark.COMMA, ',', isNumbers)) {
      return NumberParser.Mark.COMMA;
    }
    return delimiter == ';' ? NumberParser.Mark.UNKNOWN_EUROPEAN : NumberParser.Mark.UNKNOWN;
  }

  /// The order that the dates in the given columns prove, if they agree.
  DateOrder dateOrder(IntPredicate isNumbers, CellFormat format) {
    return format.orderShownBy(cells(isNumbers));
  }

  private boolean shows(NumberParser.Mark mark, char sign, IntPredicate isNumbers) {
    return cells(isNumbers)
        .anyMatch(
            cell -> cell.indexOf(sign) >= 0 && NumberParser.markShownBy(cell).orElse(null) == mark);
  }

  private Stream<String> cells(IntPredicate columns) {
    return rows.stream()
        .flatMap(
            row ->
                IntStream.range(0, row.cells().size()).filter(columns).mapToObj(row.cells()::get));
  }
}
