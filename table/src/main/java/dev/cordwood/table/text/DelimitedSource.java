package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.cells.LayoutSurvey;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Delimited text: CSV, TSV and their kin.
public final class DelimitedSource implements Source {
  private static final int SAMPLE_LINES = 200;
  private static final int MAX_COLUMNS = 1_000_000;
  private static final char HIVE_DELIMITER = 1;
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("\"?sep=([^\"\r\n])\"?\\R");

  private final TextChunker chunker;
  private final String name;
  private final char delimiter;
  private final CsvHeader header;
  private final ReadSettings options;
  private final CsvSample sample;
  private final boolean isEmpty;
  private @Nullable NumberParser numbers;
  private @Nullable List<CellLayout> layouts;
  private final List<String> notes = new ArrayList<>();

  public DelimitedSource(TextChunker chunker, String name, ReadSettings options)
      throws IOException {
    this.chunker = chunker;
    this.name = name;
    this.options = options;
    this.sample = takeSample(options.delimiter);
    long sampleStart = chunker.line();
    this.delimiter = sample.delimiter();
    this.header =
        CsvHeader.find(sample, options, line -> name + ", line " + (sampleStart + line - 1));
    chunker.skip(header.first().line() - 1);
    if (header.first().line() != sample.rows().getFirst().line()) {
      notes.add("skipped the title above line " + chunker.line());
    }
    if (!header.names().isEmpty()) {
      nextRecords(1);
    }
    if (header.names().size() > header.first().cells().size()) {
      notes.add("took the first cell of each row for a row name, as the header is one cell short");
    }
    this.isEmpty = header.dataIn(sample).isEmpty() && chunker.peek(SAMPLE_LINES).isBlank();
  }

  private CsvSample takeSample(@Nullable Character declared) throws IOException {
    Character known = declared;
    Matcher separatorLine = EXCEL_SEPARATOR.matcher(chunker.peek(1));
    if (separatorLine.matches()) {
      chunker.skip(1);
      known = declared == null ? separatorLine.group(1).charAt(0) : declared;
    }
    String text = CsvSample.shortened(chunker.peek(SAMPLE_LINES), known);
    if (text.isBlank()) {
      throw new TableException(name + " is empty");
    }
    requireText(text, known);
    if (CsvSample.cellCount(text.lines().findFirst().orElse(""), known) > MAX_COLUMNS) {
      throw new TableException(
          "%s, line %d has more cells than the limit of %d columns"
              .formatted(name, chunker.line(), MAX_COLUMNS));
    }
    CsvSample found =
        known == null
            ? CsvSample.splitBest(text, options.quoting)
            : CsvSample.split(text, known, options.quoting);
    if (known == null
        && Objects.equals(options.decimalMark, found.delimiter())
        && !text.contains("\"")) {
      // The commas are decimal, so there is one column.
      found = CsvSample.split(text, ';', options.quoting);
    }
    if (found.rows().isEmpty()) {
      throw new TableException(
          name + ", line " + chunker.line() + " is not valid CSV" + CsvDecoder.QUOTES_HINT);
    }
    return found;
  }

  private void requireText(String text, @Nullable Character known) {
    int[] controls =
        text.chars().limit(1000).filter(c -> c < '\t' && (known == null || c != known)).toArray();
    if (controls.length > 10) {
      throw new TableException(
          Arrays.stream(controls).allMatch(c -> c == HIVE_DELIMITER)
              ? name + " has Hive's control character between its cells; add --delimiter $'\\001'"
              : name + " is binary data, not a text table");
    }
  }

  @Override
  public List<String> names() {
    return header.names();
  }

  @Override
  public List<String> rawNames() {
    return header.rawNames();
  }

  @Override
  public List<List<String>> firstCells(List<Integer> columns) {
    List<CsvSample.Row> rows =
        header.dataIn(sample).stream().filter(row -> row.cells().size() >= header.width()).toList();
    return columns.stream()
        .map(
            column ->
                rows.stream()
                    .map(row -> row.cells().get(column))
                    .filter(cell -> !Decoding.isUndecoded(cell))
                    .toList())
        .toList();
  }

  @Override
  public int columnCount() {
    return header.width();
  }

  @Override
  public boolean isEmpty() {
    return isEmpty;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) throws IOException {
    NumberParser parser = numbers != null ? numbers : numberParser(selection);
    numbers = parser;
    List<CellLayout> padding = layouts != null ? layouts : findLayouts(selection);
    layouts = padding;
    chunker.setLive(selection.isLive);
    TextChunker.Text text = nextRecords(maxRows);
    if (text == null) {
      return null;
    }
    Optional<TotalsLine> totals =
        selection.isLive || hasMoreValues()
            ? Optional.empty()
            : TotalsLine.ending(text, header.dataIn(sample), delimiter, options.quoting);
    TextChunker.Text rows =
        options.skipsTotals ? totals.map(TotalsLine::before).orElse(text) : text;
    return Chunk.of(
        text.bytes(),
        () -> {
          CellBatch batch =
              new CsvDecoder(name, header, parser, padding, selection, rows).decode(delimiter);
          totals.map(this::remarkOn).ifPresent(batch.findings::remarkOnLine);
          return batch;
        });
  }

  private String remarkOn(TotalsLine totals) {
    return options.skipsTotals
        ? "left out line %d, which looks like a line of totals".formatted(totals.line())
        : "line %d looks like a line of totals, and was read as a row".formatted(totals.line());
  }

  /// Looks past empty rows, but only through as many as a chunk may have.
  private boolean hasMoreValues() throws IOException {
    int at = 0;
    while (at < TextChunker.TARGET_CHARS
        && chunker.has(at)
        && TotalsLine.isFiller(chunker.charAt(at), delimiter)) {
      at++;
    }
    return chunker.has(at);
  }

  @Override
  public Dialect dialect(Selection selection) {
    return new Dialect(delimiter, options.quoting, numberParser(selection));
  }

  @Override
  public OptionalDouble progress() throws IOException {
    return chunker.progress.get();
  }

  @Override
  public void close() throws IOException {
    chunker.close();
  }

  private TextChunker.@Nullable Text nextRecords(int count) throws IOException {
    return options.quoting
        ? new CsvCutter(chunker, name, delimiter).next(count)
        : chunker.nextLines(count);
  }

  private List<CellLayout> findLayouts(Selection selection) {
    List<CsvSample.Row> data = header.dataIn(sample);
    boolean padsOthers =
        IntStream.range(0, header.width())
                .anyMatch(column -> selection.reads(column, ColumnRead.Kind.LABEL))
            && (!header.rawNames().equals(header.names())
                || data.stream().anyMatch(CsvSample.Row::padsNumber));
    return IntStream.range(0, header.width())
        .mapToObj(
            column ->
                selection.reads(column, ColumnRead.Kind.LABEL)
                    ? LayoutSurvey.of(CsvSample.column(data, column), padsOthers)
                    : CellLayout.NONE)
        .toList();
  }

  /// Only columns that are read as numbers can prove a decimal mark; others may hold dates or
  /// versions.
  private NumberParser numberParser(Selection selection) {
    IntPredicate isNumbers = column -> selection.reads(column, ColumnRead.Kind.NUMBER);
    return options.numberParser(
        sample.decimalMark(isNumbers), sample.dateOrder(isNumbers, options.format));
  }
}
