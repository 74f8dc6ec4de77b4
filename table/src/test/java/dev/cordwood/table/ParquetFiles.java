package dev.cordwood.table;

import dev.cordwood.table.read.TableAccess;
import dev.cordwood.table.write.KeptCells;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// The files that pyarrow and Spark wrote by the scripts in `differential/fixtures`.
final class ParquetFiles {
  enum Writing {
    PARQUET,
    TYPED_PARQUET,
    JSON_LINES
  }

  private ParquetFiles() {}

  static Path path(String name) {
    return Path.of("src/test/resources/parquet", name + ".parquet");
  }

  static Table open(String name) {
    return Table.open(path(name), TableOptions.detect());
  }

  static List<Field> fields(Table table, String... columns) {
    return Stream.of(columns).map(table::column).map(Field::number).toList();
  }

  static double[] numbersOf(Table table, String... columns) {
    return Tables.values(table, 2, fields(table, columns));
  }

  static List<String> texts(Table table, String column) {
    List<String> cells = new ArrayList<>();
    try (table) {
      table.read(
          List.of(Field.text(table.column(column))),
          37,
          2,
          batch -> batch,
          batch -> {
            for (int row = 0; row < batch.rowCount(); row++) {
              cells.add(batch.textOrNull(row, 0));
            }
          });
    }
    return cells;
  }

  /// A file of some of a table's columns, and of `score`, which is 0.
  static byte[] copy(Table table, List<Integer> kept, Writing writing) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (table) {
      List<String> names = kept.stream().map(table.columnNames()::get).toList();
      TableWriter writer =
          writing == Writing.JSON_LINES
              ? TableAccess.get().jsonLinesWriter(out, table, kept, names, List.of("score"))
              : TableAccess.get()
                  .parquetWriter(
                      out, table, kept, names, List.of("score"), writing == Writing.TYPED_PARQUET);
      List<TableWriter.Part> parts = new ArrayList<>();
      table.read(
          kept.stream().map(Field::text).toList(),
          64,
          1,
          batch ->
              writer.encode(
                  batch.rowCount(),
                  new KeptCells(batch.cells, (row, column) -> null),
                  new float[batch.rowCount()]),
          parts::add);
      for (TableWriter.Part part : parts) {
        writer.write(part);
      }
      writer.finish();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }
}
