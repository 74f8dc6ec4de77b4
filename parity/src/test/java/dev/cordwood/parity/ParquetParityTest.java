package dev.cordwood.parity;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.TableWriter;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.TableAccess;
import dev.cordwood.table.write.KeptCells;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Reads Parquet that DuckDB wrote, and has DuckDB read ours.
class ParquetParityTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uncompressed",
        "snappy",
        "gzip",
        "zstd",
        "lz4_raw",
        "brotli",
        "snappy, PARQUET_VERSION v2"
      })
  void readsEachTypeAndCodec(String codec) throws Exception {
    Path file = folder.resolve("in.parquet");
    query(
        """
        COPY (SELECT [i] AS nested, i::INTEGER AS whole, (i + 0.1)::DOUBLE AS wide,
          CASE WHEN i %% 2 = 0 THEN 0.5::FLOAT END AS narrow, i %% 2 = 0 AS truth, 1.25::DECIMAL(9, 2) AS money,
          4000000000::UINTEGER AS unsigned, ['a', 'é', NULL][i %% 3 + 1] AS kind, 9007199254740993 + i AS "the.id"
          FROM range(10000) AS t(i)) TO '%s' (COMPRESSION %s, ROW_GROUP_SIZE 4096)
        """
            .formatted(file, codec));
    for (boolean dotted : new boolean[] {false, true}) {
      try (Table table =
          dotted
              ? Table.open(Files.newInputStream(file), "in", TableOptions.detect())
              : Table.open(file, TableOptions.detect())) {
        List<Field> fields =
            new ArrayList<>(
                List.of(Field.label(table.column("kind"), label -> "aé".indexOf(label))));
        Stream.of("unsigned", "whole", "wide", "narrow", "truth", "money")
            .forEach(name -> fields.add(Field.number(table.column(name))));
        fields.add(Field.text(table.column(dotted ? "the.id" : "whole")));
        AtomicInteger next = new AtomicInteger();
        table.read(
            fields,
            777,
            2,
            batch -> batch,
            batch -> {
              for (int row = 0; row < batch.rowCount(); row++) {
                int i = next.getAndIncrement();
                assertThat(Arrays.copyOfRange(batch.values(), 7 * row, 7 * row + 7))
                    .containsExactly(
                        i % 3 == 2 ? NaN : i % 3,
                        4e9,
                        i,
                        i + 0.1,
                        i % 2 == 0 ? 0.5 : NaN,
                        1 - i % 2,
                        1.25);
                assertThat(batch.text(row, 0))
                    .isEqualTo(Long.toString(i + (dotted ? 9007199254740993L : 0)));
              }
            });
        assertThat(next).hasValue(10_000);
      }
    }
    try (Table table = Table.open(file, TableOptions.detect())) {
      assertThatThrownBy(
              () -> table.read(List.of(Field.number(0)), 1, 1, batch -> batch, unused -> {}))
          .isInstanceOf(TableException.class)
          .hasMessageContaining("('nested') is nested");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 900})
  void writesWhatDuckDbReads(int parts) throws Exception {
    int rows = 1001;
    Path file = folder.resolve("out.parquet");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      TableWriter writer =
          TableWriter.parquet(out, List.of("id", "name"), Set.of(0), List.of("a", "b"));
      float[] numbers =
          EdgeRows.floats(IntStream.range(0, 2 * rows).mapToDouble(i -> i / 2.0).toArray());
      TableWriter.Part part =
          writer.encode(
              rows,
              (row, column) -> column == 1 ? "=é" + row : row % 7 == 3 ? "" : "-" + row,
              numbers);
      for (int i = 0; i < parts; i++) {
        writer.write(part);
      }
      writer.finish();
    }
    String matches =
        "name = '=é' || a::INTEGER AND b = a + 0.5 AND CASE WHEN a % 7 = 3 THEN id IS NULL ELSE id = -a END";
    assertThat(
            query(
                "SELECT count(*) || ' ' || count(*) FILTER (" + matches + ") FROM '" + file + "'"))
        .isEqualTo(parts * rows + " " + parts * rows);
  }

  /// What is decoded here and encoded again is, to DuckDB, the file that it came from.
  @ParameterizedTest
  @ValueSource(
      strings = {"types", "int96", "spark", "dictionary-snappy", "delta-none", "plain-brotli"})
  void keepsTheTypesOfOtherWriters(String name) throws Exception {
    assertCopied(fixture(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v2"})
  void keepsDuckDbsOwnTypes(String version) throws Exception {
    Path file = folder.resolve("in.parquet");
    query(
        """
        COPY (SELECT hash(i) AS id, md5(i::TEXT)::UUID AS key, md5(i::TEXT) AS word, sqrt(i) AS root,
          (i / 7)::DECIMAL(18, 3) AS money, make_timestamp(i * 1234567) AS moment, to_days(i::INTEGER) AS span,
          [i, NULL, -i]::INTEGER[3] AS three, range(i %% 5) AS ragged, MAP {i: [i %% 3 = 0]} AS flags,
          CASE WHEN i %% 3 > 0 THEN {'a': nullif(i %% 4, 0), 'b': [{'c': i}]} END AS deep
          FROM range(3000) AS t(i)) TO '%s' (PARQUET_VERSION %s, ROW_GROUP_SIZE 2048)
        """
            .formatted(file, version));
    assertCopied(file);
  }

  static Path fixture(String name) {
    return Path.of("../table/src/test/resources/parquet", name + ".parquet");
  }

  private void assertCopied(Path file) throws Exception {
    Path copy = folder.resolve("copy.parquet");
    int width = Integer.parseInt(query("SELECT count(*) FROM (DESCRIBE '" + file + "')"));
    try (Table table = Table.open(file, TableOptions.detect());
        OutputStream out = new BufferedOutputStream(Files.newOutputStream(copy))) {
      List<Integer> kept = IntStream.range(0, width).boxed().toList();
      List<String> names = table.columnNames().subList(0, width);
      TableWriter writer =
          TableAccess.get().parquetWriter(out, table, kept, names, List.of(), true);
      List<TableWriter.Part> parts = new ArrayList<>();
      table.read(
          kept.stream().map(Field::text).toList(),
          97,
          2,
          batch ->
              writer.encode(
                  batch.rowCount(),
                  new KeptCells(CellBatch.of(batch), (row, column) -> null),
                  new float[0]),
          parts::add);
      for (TableWriter.Part part : parts) {
        writer.write(part);
      }
      writer.finish();
    }
    String content = "SELECT any_value(typeof(t)) || list(t)::TEXT FROM '%s' AS t";
    assertThat(query(content.formatted(copy))).isEqualTo(query(content.formatted(file)));
  }

  /// The first cell of the result.
  private static String query(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET autoinstall_known_extensions = false");
      // Threads would gather rows in any order.
      statement.execute("SET threads = 1");
      if (!statement.execute(sql)) {
        return "";
      }
      try (ResultSet result = statement.getResultSet()) {
        return result.next() ? result.getString(1) : "";
      }
    }
  }
}
