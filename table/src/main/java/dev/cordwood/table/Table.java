package dev.cordwood.table;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.Findings;
import dev.cordwood.table.read.LabelSurvey;
import dev.cordwood.table.read.NestedColumns;
import dev.cordwood.table.read.OrderedWork;
import dev.cordwood.table.read.ReadBudget;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.write.CellColumn;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A table that is read once, from start to end, in memory that does not grow with its length.
///
/// ```java
/// try (Table table = Table.open(Path.of("rows.csv"), TableOptions.detect())) {
///   List<Field> fields = List.of(Field.number(table.column("age")));
///   table.read(fields, 1024, 2, batch -> batch, batch -> use(batch.values(), batch.rowCount()));
/// }
/// ```
///
/// Its methods throw [TableException] when the content is bad or cannot be read.
public final class Table implements AutoCloseable {
  private static final int SURVEYED_ROWS = 100_000;
  private static final int LIVE_BATCH_ROWS = 256;

  private final String name;
  private final Source source;
  private final ColumnNames columns;
  private final MissingWords missingWords;
  final ReadSettings settings;
  private final Findings findings = new Findings();
  private boolean consumed;

  private Table(String name, Source source, TableOptions options) {
    this.name = name;
    this.source = source;
    this.columns = new ColumnNames(source.names(), source.rawNames());
    this.missingWords = options.settings.missingWords;
    this.settings = options.settings;
  }

  /// Opens a file, finding its format from its content. A folder, or a glob such as
  /// `events/*.parquet`, is one table of all its parts, with Hive partitions as further columns.
  public static Table open(Path file, TableOptions options) {
    return open(file, file.toString(), options);
  }

  /// As [#open(Path, TableOptions)]. `name` stands for the table in messages.
  public static Table open(Path file, String name, TableOptions options) {
    try {
      return new Table(name, Sources.open(file, name, options.settings), options);
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// Opens a stream, which the table then owns. `name` stands for it in messages.
  public static Table open(InputStream in, String name, TableOptions options) {
    try {
      return new Table(name, Sources.open(in, name, options.settings), options);
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// What stands for the table in messages.
  public String name() {
    return name;
  }

  /// The number of columns.
  public int columnCount() {
    return source.columnCount();
  }

  /// One name for each column, or none when the table has no header.
  public List<String> columnNames() {
    return source.names();
  }

  /// The columns that hold one value in each row, in the file's order, less those that are in or
  /// inside `except`. A nested column of Parquet gives its members, such as `point.x` and
  /// `features[0]`, whose numbers come after those of all top-level columns.
  ///
  /// @throws TableException if another column is nested in a way that gives no such members
  public List<Integer> flatColumns(Collection<Integer> except) {
    return new NestedColumns(source).flat(except, name);
  }

  /// Whether this is a LibSVM table: its columns are the features, as numbers or codes, and then
  /// the label.
  public boolean isSparse() {
    return source.isSparse();
  }

  /// The column that holds the `qid:` of each LibSVM line. It is no feature, so it comes after
  /// those that [#columnCount] counts. Reading it makes a line without one an error.
  ///
  /// @throws IllegalStateException if the table is not LibSVM
  public int sparseQueryColumn() {
    requireSparse();
    return columnCount();
  }

  /// Whether the file declares a column to be of signed whole numbers. Text files declare nothing.
  public boolean holdsIntegers(int column) {
    return source.holdsIntegers(Objects.checkIndex(column, readableColumns()));
  }

  /// Whether the file declares a column to be of text.
  public boolean holdsText(int column) {
    return source.holdsText(Objects.checkIndex(column, readableColumns()));
  }

  /// The number of rows, if the format tells it, as Parquet does. For a folder it is an estimate
  /// from the first part.
  public OptionalLong estimatedRowCount() {
    return source.estimatedRowCount();
  }

  /// The share of the table that has been read, from 0 to 1; empty when its size is unknown.
  public OptionalDouble progress() {
    try {
      return source.progress();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// The column with a name. An exact match wins; otherwise letter case is ignored, and spaces
  /// count as underscores. A column without a name also answers to pandas' `Unnamed: 0`.
  ///
  /// @throws TableException if several columns match equally well
  public OptionalInt findColumn(String columnName) {
    List<Integer> found = columns.matching(columnName);
    if (found.size() > 1) {
      throw new TableException(
          "%s: columns %d and %d are both named %s"
              .formatted(name, found.get(0) + 1, found.get(1) + 1, Words.quote(columnName)));
    }
    return found.stream().mapToInt(Integer::intValue).findFirst();
  }

  /// As [#findColumn], but a missing column is an error that names the nearest match.
  public int column(String columnName) {
    return findColumn(columnName)
        .orElseThrow(
            () ->
                new TableException(
                    name + " has no column " + Words.quote(columnName) + hint(columnName)));
  }

  /// Reads all rows. Batches of at most `batchRows` are decoded and passed to `work` on `threads`
  /// threads, and its results reach `sink` on the calling thread, in the table's order. A small
  /// heap gets smaller batches, and fewer at once.
  ///
  /// @throws IllegalStateException if the table has been read before
  public <R> void read(
      List<Field> fields,
      int batchRows,
      int threads,
      Function<RowBatch, R> work,
      Consumer<? super R> sink) {
    read(fields, false, batchRows, threads, work, sink);
  }

  /// As [#read], with the entries that a LibSVM table stores in each [RowBatch#entries]. Time and
  /// memory then follow those entries, not the number of features. `fields` are for the label and
  /// any other column that is needed in full.
  ///
  /// @throws IllegalStateException if the table is not LibSVM, or has been read before
  public <R> void readSparse(
      List<Field> fields,
      int batchRows,
      int threads,
      Function<RowBatch, R> work,
      Consumer<? super R> sink) {
    requireSparse();
    read(fields, true, batchRows, threads, work, sink);
  }

  private <R> void read(
      List<Field> fields,
      boolean keepsEntries,
      int batchRows,
      int threads,
      Function<RowBatch, R> work,
      Consumer<? super R> sink) {
    if (batchRows < 1 || threads < 1) {
      throw new IllegalArgumentException("batchRows and threads must be at least 1");
    }
    consume();
    Selection selection = new Selection(reads(fields), readableColumns(), false, missingWords);
    selection.keepsEntries = keepsEntries;
    int rows = ReadBudget.rows(selection, batchRows);
    Set<Integer> plain = plainColumns(fields);
    record Done<R>(R result, Findings findings) {}
    Consumer<Done<R>> deliver =
        done -> {
          findings.add(done.findings());
          sink.accept(done.result());
        };
    try (OrderedWork<Done<R>> pipeline = new OrderedWork<>(threads, deliver)) {
      for (Source.Chunk next; (next = nextChunk(selection, rows, pipeline)) != null; ) {
        Source.Chunk chunk = next;
        pipeline.submit(
            () -> {
              CellBatch batch = decode(chunk, plain);
              return new Done<>(work.apply(new RowBatch(batch)), batch.findings);
            },
            chunk.bytes() + ReadBudget.bytes(selection, rows));
      }
      pipeline.drain();
    }
  }

  /// Reads a table that may never end, on the calling thread, for as long as `sink` returns true.
  /// Rows are passed on as soon as they have arrived, and a bad one comes with its [RowBatch#fault]
  /// instead of ending the read. Opening a text table has waited for its first 200 lines.
  ///
  /// @throws IllegalStateException if the table has been read before
  public void follow(List<Field> fields, Predicate<RowBatch> sink) {
    consume();
    Selection selection = new Selection(reads(fields), readableColumns(), true, missingWords);
    Set<Integer> plain = plainColumns(fields);
    int rows = ReadBudget.rows(selection, LIVE_BATCH_ROWS);
    try {
      for (Source.Chunk chunk; (chunk = source.next(selection, rows)) != null; ) {
        CellBatch batch = decode(chunk, plain);
        findings.add(batch.findings);
        if (!sink.test(new RowBatch(batch))) {
          return;
        }
      }
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// The columns in which most of the first filled cells are not plain numbers, other than those
  /// that [TableOptions#numeric] names. This counts as the table's one read.
  public Set<Integer> findLabelColumns() {
    return findLabelColumns(SURVEYED_ROWS);
  }

  /// As [#findLabelColumns()], from no more than that many rows, which is all that it waits for.
  public Set<Integer> findLabelColumns(int maxRows) {
    consume();
    try {
      Set<Integer> numeric = numericColumns();
      return LabelSurvey.of(source, maxRows).stream()
          .filter(column -> !numeric.contains(column))
          .collect(Collectors.toUnmodifiableSet());
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// For each of some columns, its distinct labels in the first 200 rows or so, as [RowBatch#label]
  /// gives them. This does not count as the table's read. A LibSVM table has none.
  public List<Set<String>> peekLabels(List<Integer> wanted) {
    wanted.forEach(column -> Objects.checkIndex(column, columnCount()));
    try {
      return source.firstCells(wanted).stream()
          .map(
              cells ->
                  cells.stream()
                      .map(missingWords::asLabel)
                      .filter(label -> !label.isEmpty())
                      .collect(Collectors.toUnmodifiableSet()))
          .toList();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// The number of features that a LibSVM table needs for its highest index. This counts as the
  /// table's one read.
  ///
  /// @throws IllegalStateException if the table is not LibSVM
  public int findSparseFeatureCount() {
    requireSparse();
    consume();
    try {
      return source.countFeatures();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// What the reader assumed or noticed so far, such as skipped title lines and unseen labels.
  public List<String> warnings() {
    return Stream.concat(source.notes().stream(), findings.warnings().stream())
        .map(warning -> name + ": " + warning)
        .toList();
  }

  @Override
  public void close() {
    try {
      source.close();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  MissingWords missingWords() {
    return missingWords;
  }

  /// What a column is in an output that copies it.
  CellColumn asOutput(int column, String outputName, boolean keepsType) {
    CellColumn.Kind kind = source.holdsBytes(column) ? CellColumn.Kind.BYTES : CellColumn.Kind.TEXT;
    return new CellColumn(
        outputName,
        holdsIntegers(column) ? CellColumn.Kind.INTEGER : kind,
        keepsType ? source.storedType(column) : null);
  }

  /// The columns that are not inside another, and so together hold each value once.
  List<Integer> outerColumns() {
    return new NestedColumns(source).outer();
  }

  Dialect dialect(List<Field> numbers) {
    return source.dialect(new Selection(reads(numbers), columnCount()));
  }

  private static List<ColumnRead> reads(List<Field> fields) {
    return fields.stream().map(field -> field.read).toList();
  }

  Set<Integer> numericColumns() {
    return settings.numericColumns.stream()
        .map(this::columnByNameOrNumber)
        .collect(Collectors.toSet());
  }

  private int columnByNameOrNumber(String given) {
    boolean isNumber =
        given.matches("[1-9]\\d{0,8}")
            && Integer.parseInt(given) <= columnCount()
            && findColumn(given).isEmpty();
    return isNumber ? Integer.parseInt(given) - 1 : column(given);
  }

  /// The columns that must hold plain numbers. Also notes where [TableOptions#numeric] is in vain.
  private Set<Integer> plainColumns(List<Field> fields) {
    Set<Integer> numeric = numericColumns();
    for (Field field : fields) {
      if (field.read.kind() == ColumnRead.Kind.LABEL && numeric.contains(field.column())) {
        findings.remark(
            "--numeric has no effect on %s, which is read as categories"
                .formatted(Words.column(columnNames(), field.column())));
      }
    }
    return fields.stream()
        .filter(field -> field.isPlain && !numeric.contains(field.column()))
        .map(Field::column)
        .collect(Collectors.toSet());
  }

  private CellBatch decode(Source.Chunk chunk, Set<Integer> plain) {
    CellBatch batch = chunk.decode();
    batch.applyFormats(columnNames());
    Optional<String> refusal = batch.findings.formatted.refusal(plain::contains);
    if (refusal.isPresent()) {
      throw new TableException(name + ": " + refusal.get());
    }
    return batch;
  }

  private String hint(String missing) {
    String origin = source.originOfNames();
    return isSparse()
        ? ", as LibSVM has only a label, a qid and numbered features"
        : columns.hint(missing) + (origin.isEmpty() ? "" : " (" + origin + ")");
  }

  private int readableColumns() {
    return isSparse() ? sparseQueryColumn() + 1 : columnCount();
  }

  private void requireSparse() {
    if (!isSparse()) {
      throw new IllegalStateException(name + " is not LibSVM");
    }
  }

  private void consume() {
    if (consumed) {
      throw new IllegalStateException("a table can be read only once");
    }
    consumed = true;
  }

  /// Lets earlier chunks finish before a failure is thrown, so that the first fault is reported.
  private Source.@Nullable Chunk nextChunk(Selection selection, int rows, OrderedWork<?> pipeline) {
    try {
      return source.next(selection, rows);
    } catch (IOException failure) {
      pipeline.drain();
      throw unreadable(name, failure);
    } catch (TableException failure) {
      pipeline.drain();
      throw failure;
    }
  }
}
