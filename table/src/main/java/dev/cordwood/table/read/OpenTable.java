package dev.cordwood.table.read;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/// What is known of a table's columns before its rows are read. Users see it through a [Table].
public final class OpenTable {
  public final String name;
  public final Source source;
  public final ReadSettings settings;
  private final ColumnNames columns;

  /// A step that reads from the source.
  @FunctionalInterface
  public interface Access<T> {
    T get() throws IOException;
  }

  public OpenTable(String name, Source source, ReadSettings settings) {
    this.name = name;
    this.source = source;
    this.settings = settings;
    this.columns = new ColumnNames(source.names(), source.rawNames());
  }

  public static OpenTable of(Table table) {
    return TableAccess.get().behind(table);
  }

  /// Names the table in any failure of its file.
  public <T> T reading(Access<T> step) {
    try {
      return step.get();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /// LibSVM has one more than it counts, for its `qid`.
  public int readableColumns() {
    return source.columnCount() + (source.isSparse() ? 1 : 0);
  }

  public OptionalInt findColumn(String columnName) {
    List<Integer> found = columns.matching(columnName);
    if (found.size() > 1) {
      throw new TableException(
          "%s: columns %d and %d are both named %s; rename one"
              .formatted(name, found.get(0) + 1, found.get(1) + 1, Words.quote(columnName)));
    }
    return found.stream().mapToInt(Integer::intValue).findFirst();
  }

  public int column(String columnName) {
    return findColumn(columnName)
        .orElseThrow(
            () ->
                new TableException(
                    name + " has no column " + Words.quote(columnName) + hint(columnName)));
  }

  /// The column with a name, or else with a number counted from 1.
  public int columnByNameOrNumber(String given) {
    boolean isNumber =
        given.matches("[1-9]\\d{0,8}")
            && Integer.parseInt(given) <= source.columnCount()
            && findColumn(given).isEmpty();
    return isNumber ? Integer.parseInt(given) - 1 : column(given);
  }

  /// The columns that hold one value in each row, in the file's order, less those that are in or
  /// inside `except`. A nested column of Parquet gives its members, such as `point.x` and
  /// `features[0]`, whose numbers come after those of all top-level columns.
  ///
  /// @throws TableException if another column is nested in a way that gives no such members
  public List<Integer> flatColumns(Collection<Integer> except) {
    return new NestedColumns(source).flat(except, name);
  }

  /// The columns that are not inside another, and so together hold each value once.
  public List<Integer> outerColumns() {
    return new NestedColumns(source).outer();
  }

  /// The columns that the options declare to be numbers.
  public Set<Integer> numericColumns() {
    return settings.numericColumns.stream()
        .map(this::columnByNameOrNumber)
        .collect(Collectors.toSet());
  }

  /// For each of some columns, its distinct labels in the first 200 rows or so. This does not count
  /// as the table's read. A LibSVM table has none.
  public List<Set<String>> peekLabels(List<Integer> wanted) {
    return reading(() -> source.firstCells(wanted)).stream()
        .map(
            cells ->
                cells.stream()
                    .map(settings.missingWords::asLabel)
                    .filter(label -> !label.isEmpty())
                    .collect(Collectors.toUnmodifiableSet()))
        .toList();
  }

  /// How the table is spelled, as far as these columns of numbers show it.
  public Dialect dialect(List<Integer> numberColumns) {
    List<ColumnRead> reads = numberColumns.stream().map(ColumnRead::number).toList();
    return source.dialect(new Selection(reads, source.columnCount()));
  }

  /// How the table spells its numbers, as its options and these columns show.
  public NumberParser numberParser(List<Integer> numberColumns) {
    return settings.numberParser(dialect(numberColumns).numbers().mark(), DateOrder.UNKNOWN);
  }

  private String hint(String missing) {
    String origin = source.originOfNames();
    return source.isSparse()
        ? ", as LibSVM has only a label, a qid and numbered features"
        : columns.hint(missing) + (origin.isEmpty() ? "" : " (" + origin + ")");
  }
}
