package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/// Short ways to read tables in tests.
final class Tables {
  private Tables() {}

  static Table open(String text) {
    return open(text, TableOptions.detect());
  }

  static Table open(String text, TableOptions options) {
    return open(text.getBytes(UTF_8), options);
  }

  static Table open(byte[] bytes, TableOptions options) {
    return Table.open(new ByteArrayInputStream(bytes), "t.csv", options);
  }

  static TableOptions onlyColumns(String... names) {
    return TableOptions.detect().with(settings -> settings.neededNames = List.of(names));
  }

  static double[] values(Table table, Field... fields) {
    return values(table, 2, List.of(fields));
  }

  static double[] values(Table table, int batchRows, List<Field> fields) {
    DoubleStream.Builder all = DoubleStream.builder();
    try (table) {
      table.read(
          fields,
          batchRows,
          2,
          batch -> Arrays.stream(batch.values(), 0, batch.rowCount() * fields.size()),
          values -> values.forEach(all));
    }
    return all.build().toArray();
  }

  /// Every column as numbers.
  static double[] numbers(Table table) {
    return values(
        table, 2, IntStream.range(0, table.columnCount()).mapToObj(Field::number).toList());
  }

  /// Every column as text, with a row's cells joined by `|`.
  static List<String> rows(Table table) {
    List<String> rows = new ArrayList<>();
    try (table) {
      int width = table.columnCount();
      table.read(
          IntStream.range(0, width).mapToObj(Field::text).toList(),
          3,
          2,
          batch -> batch,
          batch -> {
            for (int row = 0; row < batch.rowCount(); row++) {
              StringJoiner cells = new StringJoiner("|");
              for (int column = 0; column < width; column++) {
                cells.add(batch.textOrNull(row, column));
              }
              rows.add(cells.toString());
            }
          });
    }
    return rows;
  }

  static void assertRefused(ThrowingCallable read, String... pieces) {
    assertThatThrownBy(read).isInstanceOf(TableException.class).hasMessageContainingAll(pieces);
  }

  static Field labels(int column, String... labels) {
    List<String> known = List.of(labels);
    return Field.label(column, label -> known.contains(label) ? known.indexOf(label) : Double.NaN);
  }
}
