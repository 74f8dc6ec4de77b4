package dev.cordwood.table;

import static dev.cordwood.table.ParquetFiles.copy;
import static dev.cordwood.table.ParquetFiles.open;
import static dev.cordwood.table.ParquetFiles.texts;
import static dev.cordwood.table.Tables.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.table.ParquetFiles.Writing;
import dev.cordwood.table.parquet.format.FileBytes;
import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.SchemaNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Kept columns in Parquet and JSON Lines. `ParquetParityTest` has DuckDB read the former.
class KeptTypesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"types", "int96", "spark", "spark-legacy", "split-zstd"})
  void everyColumnComesOutAsItWentIn(String name) throws IOException {
    Table source = open(name);
    List<Integer> outer = source.content.outerColumns();
    Path file = write("copy.parquet", copy(source, outer, Writing.TYPED_PARQUET));
    assertThat(typesIn(file).subList(0, outer.size())).isEqualTo(typesIn(ParquetFiles.path(name)));
    for (String column : source.columnNames().subList(0, outer.size())) {
      assertThat(texts(openFile(file), column)).as(column).isEqualTo(texts(open(name), column));
    }
  }

  @Test
  void aMemberIsAColumnOfItsOwnAndTakesItsZoneAlong() throws IOException {
    Path file = write("copy.parquet", keep(open("types"), "visit.at", "visit.tags"));
    assertThat(typesIn(file)).containsExactly("timestamp(3, UTC) in int64", "list<text>", "float");
    assertThat(texts(openFile(file), "visit.tags")).containsExactly("[\"q\",\"r\"]", null, null);
    try (FileBytes bytes = new FileBytes(file)) {
      byte[] arrow = Base64.getDecoder().decode(new Footer(bytes).property(Footer.ARROW_SCHEMA));
      assertThat(new String(arrow, ISO_8859_1)).contains("Asia/Tokyo").doesNotContain("Paris");
    }
  }

  @Test
  void partsKeepTheirTypeAndOneWithAnotherIsNamed() throws IOException {
    byte[] types = Files.readAllBytes(ParquetFiles.path("types"));
    write("in/year=2023/a.parquet", types);
    write("in/year=2024/a.parquet", types);
    Path file = write("copy.parquet", keep(openFile(folder.resolve("in")), "day", "year"));
    assertThat(typesIn(file)).containsExactly("date", "int64", "float");
    assertThat(Tables.rows(openFile(file))).hasSize(6).contains("1969-12-27|2024|0.0");

    write("mixed/a.parquet", keep(open("types"), "zoned"));
    write("mixed/b.parquet", keep(open("int96"), "zoned"));
    assertRefused(
        () -> keep(openFile(folder.resolve("mixed")), "zoned"),
        "b.parquet, column 1 ('zoned') is timestamp(9, UTC) in int96",
        "timestamp(6, UTC) in int64 in an earlier part");
  }

  @Test
  void aColumnThatTheFirstPartLeavesUntypedHasALaterPartsType() throws IOException {
    write("in/a.parquet", Files.readAllBytes(ParquetFiles.path("untyped")));
    write("in/b.parquet", Files.readAllBytes(ParquetFiles.path("types")));
    Table parts = Table.open(folder.resolve("in"), Tables.onlyColumns("day"));
    Path file = write("copy.parquet", keep(parts, "day", "zoned"));
    assertThat(typesIn(file)).containsExactly("date", "timestamp(6, UTC) in int64", "float");
    assertThat(texts(openFile(file), "zoned"))
        .containsExactly(null, "2023-11-14T22:13:20.123456Z", "1970-01-01T00:00:00Z", null);
    try (FileBytes bytes = new FileBytes(file)) {
      byte[] arrow = Base64.getDecoder().decode(new Footer(bytes).property(Footer.ARROW_SCHEMA));
      assertThat(new String(arrow, ISO_8859_1)).contains("Europe/Paris");
    }
  }

  @Test
  void idsStayIntegersThroughPartsOfNullsAndOfFloats() throws IOException {
    write("in/a.parquet", Files.readAllBytes(ParquetFiles.path("untyped")));
    write("in/b.parquet", oneId(List.of("id"), List.of(), 0));
    write("in/c.parquet", oneId(List.of(), List.of("id"), 3));
    TableOptions onlyId = Tables.onlyColumns("id");
    Path in = folder.resolve("in");
    for (Writing writing : List.of(Writing.PARQUET, Writing.TYPED_PARQUET)) {
      Path file = write("copy.parquet", copy(Table.open(in, onlyId), List.of(2), writing));
      assertThat(typesIn(file)).containsExactly("int64", "float");
      assertThat(texts(openFile(file), "id")).containsExactly(null, "9007199254740993", "3");
    }
    write("in/d.parquet", oneId(List.of(), List.of("id"), 3.5f));
    assertRefused(() -> keep(Table.open(in, onlyId), "id"), "a later cell is '3.5'");
    write("in/d.parquet", oneId(List.of(), List.of("id"), 0x1p60f));
    assertRefused(() -> keep(Table.open(in, onlyId), "id"), "has lost its last digits");
  }

  private static byte[] oneId(List<String> asInteger, List<String> asFloat, float value)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TableWriter writer =
        TableWriter.parquet(out, asInteger, asInteger.isEmpty() ? Set.of() : Set.of(0), asFloat);
    float[] numbers = asFloat.isEmpty() ? new float[0] : new float[] {value};
    writer.write(writer.encode(1, (row, column) -> "9007199254740993", numbers));
    writer.finish();
    return out.toByteArray();
  }

  @Test
  void jsonLinesHaveEachCellsOwnKind() {
    Table types = open("types");
    List<Integer> kept =
        Stream.of("day", "money", "truth", "half", "ragged").map(types::column).toList();
    assertThat(new String(copy(types, kept, Writing.JSON_LINES), UTF_8))
        .isEqualTo(
            """
            {"day":"2022-01-08","money":12345678901234567890.120,"truth":true,"half":0.5,"ragged":[1,null,3],"score":0}
            {"day":"1969-12-27","money":0.000,"truth":false,"half":"Infinity","ragged":[],"score":0}
            {"day":null,"money":null,"truth":null,"half":null,"ragged":null,"score":0}
            """);
    Table text = Tables.open("id,\"a\"\"b\"\n007,\"x\n\\\u0001\"\n8,\n");
    assertThat(new String(copy(text, List.of(0, 1), Writing.JSON_LINES), UTF_8).lines())
        .containsExactly(
            "{\"id\":\"007\",\"a\\\"b\":\"x\\n\\\\\\u0001\",\"score\":0}",
            "{\"id\":\"8\",\"a\\\"b\":null,\"score\":0}");
  }

  @Test
  void pagesAreCompressed() {
    Table same = Tables.open("note\n" + "the same few words\n".repeat(6400));
    assertThat(copy(same, List.of(0), Writing.PARQUET).length).isLessThan(6400 * 18 / 4);
  }

  private static byte[] keep(Table table, String... columns) {
    List<Integer> kept = Stream.of(columns).map(table::column).toList();
    return copy(table, kept, Writing.TYPED_PARQUET);
  }

  private static Table openFile(Path file) {
    return Table.open(file, TableOptions.detect());
  }

  private Path write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), bytes);
  }

  private static List<String> typesIn(Path file) throws IOException {
    try (FileBytes bytes = new FileBytes(file)) {
      return new Footer(bytes).root().children().stream().map(SchemaNode::describe).toList();
    }
  }

  @Test
  void aCallersCellThatIsNoIntegerIsANumberFormatException() throws IOException {
    TableWriter writer =
        TableWriter.parquet(OutputStream.nullOutputStream(), List.of("id"), Set.of(0), List.of());
    assertThatThrownBy(() -> writer.encode(1, (row, column) -> "1.5", new float[0]))
        .isInstanceOf(NumberFormatException.class);
  }
}
