package dev.cordwood.table;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.read.LabelSurvey;
import dev.cordwood.table.read.OpenTable;
import dev.cordwood.table.read.ReadWarnings;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.TableRead;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  final OpenTable content;
  private final String name;
  private final Source source;
  private final ReadWarnings findings = new ReadWarnings();
  private boolean consumed;

  private Table(String name, Source source, TableOptions options) {
    this.content = new OpenTable(name, source, options.settings);
    this.name = name;
    this.source = source;
  }

  /// Opens a file, finding its format from its content. A folder, or a glob such as
  /// `events/*.parquet`, is one table of all its parts, with Hive partitions as further columns.
  public static Table open(Path file, TableOptions options) {
    return open(file, file.toString(), options);
  }

  static Table open(Path file, String name, TableOptions options) {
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
    return source.holdsIntegers(Objects.checkIndex(column, content.readableColumns()));
  }

  /// The share of the table that has been read, from 0 to 1; empty when its size is unknown.
  public OptionalDouble progress() {
    return content.reading(source::progress);
  }

  /// The column with a name. An exact match wins; otherwise letter case is ignored, and spaces
  /// count as underscores. A column without a name also answers to pandas' `Unnamed: 0`.
  ///
  /// @throws TableException if several columns match equally well
  public OptionalInt findColumn(String columnName) {
    return content.findColumn(columnName);
  }

  /// As [#findColumn], but a missing column is an error that names the nearest match.
  public int column(String columnName) {
    return content.column(columnName);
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
    start(fields).inParallel(keepsEntries, batchRows, threads, work.compose(RowBatch::new), sink);
  }

  /// Reads a table that may never end, on the calling thread, for as long as `sink` returns true.
  /// Rows are passed on as soon as they have arrived, and a bad one comes with its [RowBatch#fault]
  /// instead of ending the read. Opening a text table has waited for its first 200 lines.
  ///
  /// @throws IllegalStateException if the table has been read before
  public void follow(List<Field> fields, Predicate<RowBatch> sink) {
    start(fields).live(batch -> sink.test(new RowBatch(batch)));
  }

  /// The columns in which most of the first filled cells are not plain numbers, other than those
  /// that [TableOptions#numeric] names. This counts as the table's one read.
  public Set<Integer> findLabelColumns() {
    return findLabelColumns(SURVEYED_ROWS);
  }

  /// As [#findLabelColumns()], from no more than that many rows, which is all that it waits for.
  public Set<Integer> findLabelColumns(int maxRows) {
    consume();
    Set<Integer> numeric = content.numericColumns();
    return content.reading(() -> LabelSurvey.of(source, maxRows)).stream()
        .filter(column -> !numeric.contains(column))
        .collect(Collectors.toUnmodifiableSet());
  }

  /// The number of features that a LibSVM table needs for its highest index. This counts as the
  /// table's one read.
  ///
  /// @throws IllegalStateException if the table is not LibSVM
  public int findSparseFeatureCount() {
    requireSparse();
    consume();
    return content.reading(source::countFeatures);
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

  private TableRead start(List<Field> fields) {
    consume();
    return new TableRead(content, fields.stream().map(field -> field.read).toList(), findings);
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
}
