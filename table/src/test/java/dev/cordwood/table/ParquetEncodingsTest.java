package dev.cordwood.table;

import static dev.cordwood.table.ParquetFiles.open;
import static dev.cordwood.table.ParquetFiles.texts;
import static dev.cordwood.table.Tables.assertRefused;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.table.parquet.ParquetSource;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelLookup;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/// Every encoding, codec and type, in files of many pages and two row groups.
class ParquetEncodingsTest {
  static final List<String> FILES =
      List.of(
          "dictionary-snappy",
          "dictionary-v2-none",
          "plain-brotli",
          "plain-v2-gzip",
          "plain-lz4",
          "delta-none",
          "split-zstd");

  private static final int ROWS = 300;

  private static boolean isNull(int row) {
    return row % 7 == 3 || (row >= 100 && row < 140);
  }

  private static DoubleStream numbersOf(int i) {
    boolean odd = i % 2 == 1;
    return DoubleStream.of(
            i * i - 500,
            (double) ((odd ? -1 : 1) * ((long) i << 54)),
            i / 4.0,
            i / 3.0,
            i % 3 == 0 ? 1 : 0,
            (i - 9) / 100.0,
            odd ? i : NaN,
            -i,
            odd ? NaN : 1,
            Math.floorDiv(i, 5))
        .map(value -> isNull(i) ? NaN : value);
  }

  @ParameterizedTest
  @FieldSource("FILES")
  void everyCellFollowsItsRule(String file) {
    double[] expected =
        IntStream.range(0, ROWS).boxed().flatMapToDouble(ParquetEncodingsTest::numbersOf).toArray();
    for (int batchRows : new int[] {1, 33, 1000}) {
      Table table = open(file);
      String[] names =
          "small large single double truth money point.x list[2] list[1]".split(" ", -1);
      List<Field> fields = new ArrayList<>(ParquetFiles.fields(table, names));
      fields.add(Field.label(table.column("text"), label -> Integer.parseInt(label.substring(1))));
      assertThat(Tables.values(table, batchRows, fields)).containsExactly(expected);
    }
    assertThat(texts(open(file), "large").subList(297, 300))
        .containsExactly(null, "" + (298L << 54), "" + -(299L << 54));
    assertThat(texts(open(file), "list").subList(297, 300))
        .containsExactly(null, "[298,1,-298]", "[299,null,-299]");
  }

  @ParameterizedTest
  @CsvSource({
    "types, zoned, 2023-11-14T22:13:20.123456Z, 1970-01-01T00:00:00Z",
    "types, local, 2023-11-14T22:13:20.123456789, 1969-12-31T23:59",
    "int96, local, 2023-11-14T22:13:20.123456789Z, 1969-12-31T23:59:00Z",
    "types, day, 2022-01-08, 1969-12-27",
    "types, clock, 00:00:01, 00:01:01.001",
    "types, money, 12345678901234567890.120, 0.000",
    "types, unsigned, 18446744073709551615, 3",
    "types, id, 80000000-0000-0000-0000-000000000005, 00000000-0000-0000-0000-000000000007",
    "types, raw, \\xff00, ab",
    "types, half, 0.5, Infinity"
  })
  void eachTypeHasItsText(String file, String column, String first, String second) {
    assertThat(texts(open(file), column)).containsExactly(first, second, null);
  }

  @Test
  void datesAreSecondsWithAWarning() {
    Table table = open("types");
    assertThat(ParquetFiles.numbersOf(table, "day", "local", "unsigned"))
        .containsExactly(
            1641600000, 1700000000 + 0.123456789, 0x1p64, -432000, -60, 3, NaN, NaN, NaN);
    assertThat(String.join("\n", table.warnings())).contains("'day'", "'local'");
  }

  @Test
  void aDictionarysLabelIsLookedUpOnceAndCountedInEveryRow() {
    Table table = open("dictionary-v2-none");
    AtomicInteger asked = new AtomicInteger();
    LabelLookup knowsAllButOne =
        label -> {
          asked.addAndGet(label.equals("é1") || label.equals("é2") ? 1 : 0);
          return label.equals("é1") ? NaN : 0;
        };
    Tables.values(table, ColumnRead.label(table.column("text"), knowsAllButOne).asField());
    assertThat(asked).hasValue(2);
    assertThat(table.warnings()).singleElement().asString().contains("5 cells with an unseen");
  }

  @Test
  void theFirstBadRowIsNamedWhicheverColumnHoldsIt() {
    Table table = open("types");
    assertRefused(
        () -> ParquetFiles.numbersOf(table, "ragged[0]", "raw"),
        "row 1, column 9 ('raw'): '\\xff00' is not a number");
  }

  @Test
  void batchesMayBeDecodedInAnyOrder() throws IOException {
    try (Source source =
        new ParquetSource(ParquetFiles.path("plain-lz4"), "t", new ReadSettings(), () -> {})) {
      Selection single = new Selection(List.of(ColumnRead.number(2)), source.columnCount());
      List<Source.Chunk> chunks = new ArrayList<>();
      for (Source.Chunk chunk; (chunk = source.next(single, 2)) != null; ) {
        chunks.add(chunk);
      }
      assertThat(chunks.get(149).decode().values()).containsExactly(74.5, 74.75);
      assertThat(chunks.get(4).decode().values()).containsExactly(2, 2.25);
      assertThat(chunks.get(0).decode().values()).containsExactly(0, 0.25);
    }
  }

  @Test
  void damageIsNamed() throws IOException {
    byte[] sound = Files.readAllBytes(ParquetFiles.path("dictionary-snappy"));
    assertRefused(
        () -> Tables.open(Arrays.copyOf(sound, 5000), TableOptions.detect()), "it is cut short");
    sound[60] ^= 1;
    assertRefused(
        () -> ParquetFiles.numbersOf(Tables.open(sound, TableOptions.detect()), "small"),
        "column 1 ('small')",
        "fails its checksum");
    assertThat(ParquetFiles.numbersOf(Tables.open(sound, TableOptions.detect()), "single"))
        .hasSize(ROWS);
  }
}
