package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads the columns of a table that a method without categories or missing values works on.
///
/// @param schema the columns' names, if the table has any
/// @param columns the table's column for each feature
/// @param isKnown whether a model says that they are numbers. A date that nobody has asked for
///   would outweigh all other features.
public record NumericRows(Schema schema, List<Integer> columns, boolean isKnown) {
  private static final int BATCH_ROWS = 1024;

  /// The columns of a model.
  public NumericRows(Schema schema, List<Integer> columns) {
    this(schema, columns, true);
  }

  /// One row's features, and the cells of the columns that were asked for as text, unchanged.
  @FunctionalInterface
  public interface Sink {
    void take(double[] row, List<@Nullable String> texts);
  }

  /// As [Sink], with the row's number from 1.
  @FunctionalInterface
  public interface NumberedSink {
    void take(long number, double[] row, List<@Nullable String> texts);
  }

  /// All columns but the `taken` ones.
  public static NumericRows allBut(Collection<Integer> taken, Table table) {
    FoundFeatures found = FoundFeatures.numeric(table, taken);
    return new NumericRows(found.schema(), found.columns(), false);
  }

  /// The columns of a fitted model: by name if both have names, or else all but the `taken` ones.
  public static NumericRows matching(Schema schema, Collection<Integer> taken, Table table) {
    List<Integer> columns =
        schema.featureNames().isEmpty() || table.columnNames().isEmpty()
            ? allBut(taken, table).columns
            : schema.featureNames().stream().map(table::column).toList();
    if (columns.size() != schema.featureCount()) {
      throw new InputException(
          "%s has %d columns, and the model takes %d; leave others out with --ignore"
              .formatted(table.name(), columns.size(), schema.featureCount()));
    }
    return new NumericRows(schema, columns);
  }

  /// A fitted model's columns. Without names to go by, `kept` ones are among them only if needed.
  public static NumericRows matchingBeside(
      Schema schema, Table table, List<Integer> ignored, List<Integer> kept) {
    Set<Integer> taken = new HashSet<>(ignored);
    if (table.isSparse()) {
      taken.add(table.columnCount() - 1);
    }
    boolean byName = !schema.featureNames().isEmpty() && !table.columnNames().isEmpty();
    if (!byName && NamedColumns.allBut(taken, table).size() > schema.featureCount()) {
      taken.addAll(kept);
    }
    return matching(schema, taken, table);
  }

  /// Passes on the rows in order, each in an array of its own, and refuses one with a gap. Rows of
  /// bare separators are left out.
  public void read(Table table, List<Integer> textColumns, TableListener listener, Sink sink) {
    LongAdder empty = new LongAdder();
    long rowCount =
        readAll(
            table,
            textColumns,
            (number, row, texts) -> {
              if (isEmpty(row) && texts.stream().allMatch(cell -> nameIn(cell).isEmpty())) {
                empty.increment();
              } else if (isComplete(row)) {
                sink.take(row, texts);
              } else {
                throw gapIn(
                    row,
                    table.name(),
                    number,
                    "mend or drop that row, or leave the column out with --ignore");
              }
            });
    if (rowCount == empty.sum()) {
      throw new InputException(table.name() + " has no rows");
    }
    table.warnings().forEach(listener::warn);
    if (empty.sum() > 0) {
      listener.warn(
          "%s: left out the rows that have no value at all (%d)"
              .formatted(table.name(), empty.sum()));
    }
  }

  /// Passes on every row, whatever it lacks, and returns their number.
  public long readAll(Table table, List<Integer> textColumns, NumberedSink sink) {
    List<Field> fields =
        Stream.concat(
                columns.stream()
                    .map(isKnown ? ColumnRead::number : ColumnRead::plainNumber)
                    .map(ColumnRead::asField),
                textColumns.stream().map(Field::text))
            .toList();
    int width = columns.size();
    AtomicLong seen = new AtomicLong();
    table.read(
        fields,
        BATCH_ROWS,
        1,
        batch -> batch,
        batch -> {
          for (int i = 0; i < batch.rowCount(); i++) {
            sink.take(
                seen.incrementAndGet(),
                Arrays.copyOfRange(batch.values(), i * width, (i + 1) * width),
                CellBatch.of(batch).texts(i));
          }
        });
    return seen.get();
  }

  /// A cell that names a class, or is empty.
  public static String nameIn(@Nullable String cell) {
    return cell == null ? "" : cell.strip();
  }

  public static boolean isEmpty(double[] row) {
    return Arrays.stream(row).allMatch(Double::isNaN);
  }

  public static boolean isComplete(double[] row) {
    return Arrays.stream(row).allMatch(Double::isFinite);
  }

  /// Names the first missing or infinite value of a row that is not complete.
  public InputException gapIn(double[] row, String tableName, long rowNumber, String advice) {
    int feature = (int) Arrays.stream(row).takeWhile(Double::isFinite).count();
    return new InputException(
        "%s, data row %d: column %s is %s; %s"
            .formatted(
                tableName,
                rowNumber,
                schema.featureNames().isEmpty()
                    ? Integer.toString(columns.get(feature) + 1)
                    : Refusal.quote(schema.featureNames().get(feature)),
                Double.isNaN(row[feature]) ? "missing" : "infinite",
                advice));
  }
}
