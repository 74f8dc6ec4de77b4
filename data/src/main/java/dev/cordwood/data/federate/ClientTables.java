package dev.cordwood.data.federate;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.learners.fedart.ClientSplit;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.trainer.DataException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A table that is split among clients. It holds a number for each row, and reads the cells again
/// for each share, so that only one file is open at a time.
public final class ClientTables implements AutoCloseable {
  private static final int BATCH_ROWS = 1024;
  private static final Pattern LOCAL_NUMBER = Pattern.compile("[-+]?[\\d.,'\\h]+([eE][-+]?\\d+)?");

  private final RereadableTable source;
  private final @Nullable String target;
  private List<Integer> numberColumns = List.of();
  private int[] clients = {};

  public ClientTables(TableSource source, @Nullable String target) {
    List<String> expected = NamedColumns.headerNames(Stream.ofNullable(target));
    this.source =
        new RereadableTable(
            source.with(options -> options.expectNames(expected).sparse(1, Double.NaN)));
    this.target = target;
  }

  /// Gives each row its client.
  public void assign(ClientSplit split, TableListener listener) {
    try (Table table = source.open()) {
      if (table.isSparse()) {
        throw new InputException(table.name() + " is LibSVM; a split needs every cell of a table");
      }
      int column = target == null ? -1 : NamedColumns.find(table, target);
      Set<Integer> texts = source.look(Table::findLabelColumns);
      numberColumns =
          IntStream.range(0, table.columnCount())
              .filter(each -> each != column && !texts.contains(each))
              .boxed()
              .toList();
      Map<String, Integer> labels = new HashMap<>();
      IntStream.Builder classes = IntStream.builder();
      long[] rowNumber = {0};
      forEachRow(
          table,
          cells -> {
            String name =
                column < 0
                    ? ""
                    : ClientRows.className(
                        NumericRows.nameIn(cells.get(column)), table.name(), ++rowNumber[0]);
            classes.add(labels.computeIfAbsent(name, unused -> labels.size()));
          });
      table.warnings().forEach(listener::warn);
      clients = split.assign(classes.build().toArray());
    } catch (DataException tooFew) {
      throw new InputException(source.name + ": " + tooFew.getMessage());
    }
  }

  /// Writes the rows of a client, or of [ClientSplit#TEST], as CSV, and returns their number.
  public long write(int client, OutputStream out) throws IOException {
    try (Table table = source.open()) {
      List<String> names =
          table.columnNames().isEmpty()
              ? IntStream.rangeClosed(1, table.columnCount()).mapToObj(i -> "column_" + i).toList()
              : table.columnNames();
      TableWriter writer = TableWriter.csv(out, names, List.of());
      PrimitiveIterator.OfInt owners = IntStream.of(clients).iterator();
      forEachRow(
          table,
          cells -> {
            if (!owners.hasNext()) {
              throw new InputException(table.name() + " changed while it was being split");
            }
            if (owners.nextInt() == client) {
              TableWriter.Part line =
                  writer.encode(1, (unused, column) -> cells.get(column), new float[0]);
              OutputFailure.during(() -> writer.write(line));
            }
          });
      writer.finish();
    }
    return IntStream.of(clients).filter(owner -> owner == client).count();
  }

  @Override
  public void close() {
    source.close();
  }

  /// Rows of bare separators are left out.
  private void forEachRow(Table table, Consumer<List<@Nullable String>> sink) {
    List<Field> fields =
        Stream.concat(
                numberColumns.stream().map(Field::number),
                IntStream.range(0, table.columnCount()).mapToObj(Field::text))
            .toList();
    table.read(
        fields,
        BATCH_ROWS,
        1,
        batch -> batch,
        batch -> {
          for (int row = 0; row < batch.rowCount(); row++) {
            List<@Nullable String> cells = CellBatch.of(batch).texts(row);
            for (int i = 0; i < numberColumns.size(); i++) {
              double value = batch.values()[row * numberColumns.size() + i];
              cells.set(numberColumns.get(i), portable(cells.get(numberColumns.get(i)), value));
            }
            if (!cells.stream().allMatch(cell -> NumericRows.nameIn(cell).isEmpty())) {
              sink.accept(cells);
            }
          }
        });
  }

  /// A share has lost its table's decimal mark and words for missing, so `1,5` becomes `1.5`. Any
  /// cell that reads the same without them stays as it is, such as a long id or a date.
  private static @Nullable String portable(@Nullable String cell, double value) {
    if (Double.isNaN(value)) {
      return null;
    }
    String text = NumericRows.nameIn(cell);
    boolean plain = Spellings.isNumber(text) && Double.parseDouble(text) == value;
    return plain || !LOCAL_NUMBER.matcher(text).matches() ? cell : Spellings.of(value);
  }
}
