package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// JSON Lines, or an array of objects.
///
/// Any record may bring a new key, so opening looks ahead. It searches a file to its end, or until
/// it has the columns that the caller needs. A stream's start has to be kept for the real read, so
/// there the search is short, and a key that it missed is reported when it comes.
public final class JsonSource implements Source {
  /// A table that can be read again.
  ///
  /// @param identity equal for as long as the content is
  public record Rereadable(Object identity, Opener opener) {}

  /// Opens the text again at its start.
  @FunctionalInterface
  public interface Opener {
    TextChunker open() throws IOException;
  }

  static final int SAMPLE_RECORDS = 200;

  private static final int MAX_COMMENT_LINES = 20;
  private static final Pattern COMMENTED =
      Pattern.compile("((?:(?://|/\\*|# |```).*+\\R)++)[\\s\\[]*+\\{\\s*+\"[^\"\\n]*+\"\\s*+:");
  private static final int SURVEY_RECORDS = 1024;
  private static final int KEPT_FILE_CHARS = 1 << 20;
  private static final int KEPT_STREAM_CHARS = 1 << 24;

  private final String name;
  private final ReadSettings options;
  private final JsonCutter.@Nullable Run sample;
  private final JsonDecoder.Layout layout;
  private final JsonCutter cutter;
  private TextChunker chunker;
  private @Nullable NumberParser numbers;
  private boolean searchedWhole = true;

  public JsonSource(TextChunker text, @Nullable Rereadable file, String name, ReadSettings options)
      throws IOException {
    this.chunker = text;
    this.name = name;
    this.options = options;
    JsonCutter ahead = new JsonCutter(text, name);
    this.sample = ahead.next(SAMPLE_RECORDS);
    JsonSurvey.Columns columns = findColumns(ahead, file);
    this.cutter = new JsonCutter(chunker, name);
    this.layout =
        new JsonDecoder.Layout(name, columns, cutter.isLines, !options.neededNames.isEmpty());
    if (columns.names().isEmpty() && sample != null) {
      // A fault in the first records explains this best.
      new JsonDecoder(layout, options.numberParser(), new Selection(List.of(), 0), sample).decode();
    }
  }

  public static boolean recognizes(TextChunker text) throws IOException {
    return JsonCutter.recognizes(text);
  }

  /// JSON below a comment would pass for a CSV file with strange columns.
  public static void refuseCommented(TextChunker text, String name) throws IOException {
    if (!text.isAt(0, '/') && !text.isAt(0, '#') && !text.isAt(0, '`')) {
      return;
    }
    Matcher comments = COMMENTED.matcher(text.peek(MAX_COMMENT_LINES));
    if (comments.lookingAt()) {
      throw new TableException(
          "%s is JSON, which has no comments; remove them, or add --skip-lines %d"
              .formatted(name, text.line() - 1 + comments.group(1).lines().count()));
    }
  }

  /// Leaves the chunker at the start of the text.
  private JsonSurvey.Columns findColumns(JsonCutter ahead, @Nullable Rereadable file)
      throws IOException {
    long firstLine = sample == null ? chunker.line() : sample.text().firstLine();
    if (sample != null
        && file != null
        && options.surveys.get(file.identity()) instanceof JsonSurvey.Columns known) {
      chunker.unread(sample.text().content(), firstLine);
      return known;
    }
    JsonSurvey survey = new JsonSurvey(name);
    StringBuilder passed = new StringBuilder();
    long records = 0;
    for (JsonCutter.Run run = sample; run != null; run = nextAhead(ahead, file)) {
      survey.add(run);
      records += run.records().size();
      if (file == null || passed.length() <= KEPT_FILE_CHARS) {
        passed.append(run.text().content());
      }
      if (survey.hasJustFound(options.neededNames)) {
        break;
      }
      if (file == null && endsSearchOfStream(records, passed.length())) {
        searchedWhole = options.neededNames.isEmpty();
        break;
      }
    }
    // An array without records lacks no column.
    JsonSurvey.Columns columns =
        records == 0 ? JsonSurvey.named(options.neededNames) : survey.columns();
    if (survey.isOneDocument() && !ahead.isArray && !hasExpectedName(columns.names())) {
      throw new TableException(name + " is one JSON object; " + JsonCutter.NOT_RECORDS);
    }
    if (file == null || passed.length() <= KEPT_FILE_CHARS) {
      chunker.unread(passed.toString(), firstLine);
    } else {
      options.remember(file.identity(), columns);
      chunker.close();
      chunker = file.opener().open();
    }
    return columns;
  }

  private boolean endsSearchOfStream(long records, int chars) {
    return chars > KEPT_STREAM_CHARS
        || (options.neededNames.isEmpty() && records >= SAMPLE_RECORDS);
  }

  private static JsonCutter.@Nullable Run nextAhead(JsonCutter ahead, @Nullable Rereadable file)
      throws IOException {
    return ahead.next(file == null ? SAMPLE_RECORDS : SURVEY_RECORDS);
  }

  private boolean hasExpectedName(List<String> names) {
    ColumnNames found = new ColumnNames(names, names);
    return options.expectedNames.stream().anyMatch(each -> !found.matching(each).isEmpty());
  }

  @Override
  public List<String> names() {
    return layout.columns().names();
  }

  @Override
  public int columnCount() {
    return names().size();
  }

  @Override
  public String originOfNames() {
    return searchedWhole
        ? ""
        : "only the first %d characters of a stream are searched for keys"
            .formatted(KEPT_STREAM_CHARS);
  }

  @Override
  public boolean isEmpty() {
    return sample == null || sample.records().isEmpty();
  }

  @Override
  public List<String> namesWithoutShape() {
    return layout.columns().alwaysNull();
  }

  @Override
  public boolean omitsEmptyColumns() {
    return true;
  }

  @Override
  public List<List<String>> firstCells(List<Integer> columns) {
    if (sample == null) {
      return List.of();
    }
    Selection texts =
        new Selection(
            columns.stream().map(ColumnRead::text).toList(),
            columnCount(),
            true,
            options.missingWords);
    CellBatch batch = new JsonDecoder(layout, options.numberParser(), texts, sample).decode();
    return IntStream.range(0, columns.size())
        .mapToObj(
            i -> IntStream.range(0, batch.rowCount()).mapToObj(row -> batch.text(row, i)).toList())
        .toList();
  }

  @Override
  public OptionalDouble progress() throws IOException {
    return chunker.progress.get();
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) throws IOException {
    NumberParser parser = numbers != null ? numbers : numberParser(selection);
    numbers = parser;
    chunker.setLive(selection.isLive);
    JsonCutter.Run run = cutter.next(maxRows);
    return run == null
        ? null
        : Chunk.of(
            run.text().bytes(), () -> new JsonDecoder(layout, parser, selection, run).decode());
  }

  @Override
  public void close() throws IOException {
    chunker.close();
  }

  /// The first records may prove the order of dates.
  private NumberParser numberParser(Selection selection) {
    List<Integer> columns =
        IntStream.range(0, columnCount())
            .filter(column -> selection.reads(column, ColumnRead.Kind.NUMBER))
            .boxed()
            .toList();
    return options.numberParser(
        NumberParser.Mark.POINT,
        options.format.orderShownBy(firstCells(columns).stream().flatMap(List::stream)));
  }
}
