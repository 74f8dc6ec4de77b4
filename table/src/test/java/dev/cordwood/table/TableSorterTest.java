package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableSorterTest {
  private static final long SMALL_BUDGET = 64 << 10;

  @TempDir Path folder;

  @Test
  void numbersCompareExactly() {
    assertAscending(
        "-inf",
        "-1e400",
        "-9007199254740993",
        "-9007199254740992",
        "-10",
        "-9.99",
        "-9.9",
        "-1e-400",
        "0",
        "1e-400",
        "1e-128",
        "1e-127",
        ".05",
        "0.1",
        "0.10000000000000000001",
        "+2",
        "007",
        "9",
        "10.",
        "1.05E1",
        "9007199254740992",
        "9007199254740993",
        "123456789012345678901234567890",
        "1e125",
        "1e126",
        "1e127",
        "1e400",
        "Infinity");
  }

  @Test
  void randomNumbersAreInTheOrderOfBigDecimal() {
    Random random = new Random(1);
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      BigDecimal number =
          new BigDecimal(new BigInteger(random.nextInt(80), random), random.nextInt(-140, 140));
      number = i % 3 == 0 ? number.negate() : number;
      cells.add(i % 2 == 0 ? number.toString() : number.toPlainString());
    }
    Comparator<String> exact = Comparator.comparing(BigDecimal::new);
    assertThat(sorted(cells, SortKey.ascending(0)))
        .isEqualTo(cells.stream().sorted(exact).toList());
    assertThat(sorted(cells, SortKey.descending(0)))
        .isEqualTo(cells.stream().sorted(exact.reversed()).toList());
  }

  @Test
  void datesAndTimesAreInTimeOrder() {
    assertAscending(
        "0001-01-01",
        "1969-12-31T23:59:59Z",
        "2016-12-31T23:59:59.9Z",
        "2016-12-31T23:59:60Z",
        "2017-01-01",
        "2024-03-01T01:00+05:30",
        "2024-02-29 23:00:00 UTC",
        "2024-03-01",
        "2024-03-01T00:00:00.0000000001",
        "2024-03-01T00:00:00,5",
        "2024/3/1 9:05",
        "2024-03-01T11:00+01:00[Europe/Paris]",
        "2024-03-01T06:00-0500",
        "2024-03-01T24:00",
        "2024-10-01");
    assertAscending("0:00", "9:30", "09:30:01", "10:00");
  }

  @Test
  void randomTimesAreInTheOrderOfTheirInstants() {
    Random random = new Random(2);
    List<String> cells = new ArrayList<>();
    for (long i = 0; i < 2000; i++) {
      ZoneOffset offset = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 56));
      cells.add(Instant.ofEpochMilli(i * 1_234_567 - 1_000_000_000).atOffset(offset).toString());
    }
    assertAscending(cells.toArray(String[]::new));
  }

  @Test
  void textIsInCodePointOrder() {
    assertAscending("B", "a", "a\u0001b", "a b", "ab", "z", "e\u0301", "\uFF21", "\uD83C\uDF32");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1|1.0|+1|10e-1| 1 ",
        "0|-0|0.00|0e9",
        "2024-03-01|2024-03-01T00:00:00.000Z|2024-03-01T02:00+02|2024-02-29T24:00",
        "\u00e9|e\u0301",
        "NA||null"
      })
  void equalValuesKeepTheirOrderInBothDirections(String spellings) {
    for (List<String> cells :
        List.of(List.of(spellings.split("\\|")), List.of(spellings.split("\\|")).reversed())) {
      assertThat(sorted(cells, SortKey.ascending(0))).isEqualTo(cells);
      assertThat(sorted(cells, SortKey.descending(0))).isEqualTo(cells);
    }
  }

  @Test
  void kindsAreSortedApartAndMissingValuesStayAtTheirEnd() {
    List<String> cells = List.of("x", "NA", "10", "8:00", "2024-01-01", "", "9", "2024-02-30");
    assertThat(sorted(cells, SortKey.ascending(0)))
        .containsExactly("9", "10", "2024-01-01", "8:00", "2024-02-30", "x", "NA", "");
    assertThat(sorted(cells, SortKey.descending(0)))
        .containsExactly("x", "2024-02-30", "8:00", "2024-01-01", "10", "9", "NA", "");
    assertThat(sorted(cells, SortKey.descending(0).withMissingFirst(true)))
        .startsWith("NA", "", "x");
    assertThat(sorted(cells, SortKey.ascending(0).withType(SortKey.Type.TEXT)))
        .containsExactly("10", "2024-01-01", "2024-02-30", "8:00", "9", "NA", "x", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 2 x|mixes 2 numbers ('1') and 1 text cell ('x')",
        "31/01/2024 01/02/2024|is sorted as text, since '31/01/2024' is no plain number",
        "31-Jan-24 01-Feb-24|is sorted as text",
        "$12 $9|is sorted as text",
        "2024-01-01T10:00 2024-01-01T10:00Z|has dates with and without an offset"
      })
  void aDoubtfulColumnIsWarnedOf(String cells, String warning) {
    assertThat(sort(List.of(cells.split(" ")), SortKey.ascending(0), unused -> {}).warnings())
        .singleElement()
        .asString()
        .contains("t.csv: column 1 ('key') " + warning);
  }

  @Test
  void aCellOfAnotherTypeNamesItsRow() {
    List<String> cells = new ArrayList<>(Collections.nCopies(700, "1"));
    cells.add("x1");
    assertThatThrownBy(() -> sorted(cells, SortKey.ascending(0).withType(SortKey.Type.NUMBER)))
        .isInstanceOf(TableException.class)
        .hasMessageContaining("data row 701, column 1 ('key'): 'x1' is not a number");
    assertThatThrownBy(() -> sorted(cells, SortKey.ascending(0).withType(SortKey.Type.TIME)))
        .hasMessageContaining("data row 1, column 1 ('key'): '1' is not an ISO 8601 date");
    assertThatThrownBy(() -> sorted(List.of("1,234"), SortKey.ascending(0)))
        .hasMessageContaining("--decimal");
  }

  @Test
  void theDialectAndTheCellsAreKept() throws IOException {
    TableOptions detect = TableOptions.detect();
    assertThat(written("k,v\n2,=A1\n1,\" a,\"\"b\"\"\r\nc\"\n03, 1.50 \n", detect))
        .isEqualTo("k,v\n1,\" a,\"\"b\"\"\r\nc\"\n2,=A1\n03, 1.50 \n");
    assertThat(written("k;v\n10,5;a\n9,25;b\n", detect)).isEqualTo("k;v\n9,25;b\n10,5;a\n");
    assertThat(written("k;v\n1.000,5;a\n999;b\n1,001;c\n", detect.decimalMark(',')))
        .isEqualTo("k;v\n1,001;c\n999;b\n1.000,5;a\n");
    assertThat(written("k\tv\n2\t\"a\n1\tb\n", detect.quoting(false)))
        .isEqualTo("k\tv\n1\tb\n2\t\"a\n");
    assertThat(written("k\n\"\"\n1\n", detect)).isEqualTo("k\n1\n\"\"\n");
    assertThat(written("2,1\n1,2\n", detect)).isEqualTo("1,2\n2,1\n");
    assertThat(written("k,v\n", detect)).isEqualTo("k,v\n");
  }

  @ParameterizedTest
  @CsvSource({"65536, 7", "262144, 3", "1048576, 1", "100000000, 0"})
  void everyBudgetGivesTheSameStableOrder(long budget, int passes) {
    Random random = new Random(3);
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < 50_000; i++) {
      String padding = "x".repeat(i == 777 ? 40_000 : 20);
      rows.add(List.of("g" + random.nextInt(12), "" + random.nextInt(-20, 20), i + padding));
    }
    String csv =
        rows.stream()
            .map(row -> String.join(",", row))
            .collect(Collectors.joining("\n", "a,b,c\n", ""));
    List<List<String>> sorted = new ArrayList<>();
    try (Table table = open(csv, TableOptions.detect())) {
      TableSorter.Summary summary =
          sorter(SortKey.descending(0))
              .by(SortKey.ascending(1))
              .maxBytes(budget)
              .build()
              .sort(table, sorted::add);
      assertThat(summary.rowCount()).isEqualTo(rows.size());
      assertThat(summary.passCount()).isEqualTo(passes);
      assertThat(summary.warnings()).isEmpty();
    }
    rows.sort(
        Comparator.<List<String>, String>comparing(List::getFirst)
            .reversed()
            .thenComparingInt(row -> Integer.parseInt(row.get(1))));
    assertThat(sorted).isEqualTo(rows);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFailureLeavesNoFileOpenOrBehind() throws IOException {
    Path descriptors = Path.of("/proc/self/fd");
    assumeTrue(Files.isDirectory(descriptors));
    String csv = "k,v\n" + "1,a\n".repeat(10_000);
    TableSorter sorter = sorter(SortKey.ascending(0)).maxBytes(SMALL_BUDGET).build();
    try (Table ragged = open(csv + "2\n", TableOptions.detect());
        Table sound = open(csv, TableOptions.detect())) {
      assertThatThrownBy(() -> sorter.sort(ragged, unused -> {}))
          .hasMessageContaining("line 10002");
      assertThatThrownBy(
              () ->
                  sorter.sort(
                      sound,
                      unused -> {
                        throw new IllegalStateException("open: " + openFiles(descriptors));
                      }))
          .hasMessage("open: 1");
    }
    assertThat(openFiles(descriptors)).isZero();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void whatCannotBeSortedIsRefused() {
    TableSorter lost =
        sorter(SortKey.ascending(0))
            .maxBytes(SMALL_BUDGET)
            .temporaryFolder(folder.resolve("gone"))
            .build();
    try (Table table = open("k\n" + "1\n".repeat(5000), TableOptions.detect());
        Table sparse = open("1 1:2 3:4\n", TableOptions.detect().sparse(5, 0))) {
      assertThatThrownBy(() -> sorter(SortKey.ascending(1)).build().sort(table, unused -> {}))
          .hasMessage("t.csv has no column 2");
      assertThatThrownBy(() -> lost.sort(table, unused -> {}))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageEndingWith("gone: no such folder");
      assertThatThrownBy(() -> lost.sort(sparse, unused -> {})).hasMessageContaining("is LibSVM");
    }
    assertThatThrownBy(() -> TableSorter.builder().build()).hasMessageContaining("no key");
  }

  private long openFiles(Path descriptors) {
    return Arrays.stream(descriptors.toFile().listFiles()).filter(this::isInFolder).count();
  }

  private boolean isInFolder(File descriptor) {
    try {
      return Files.readSymbolicLink(descriptor.toPath()).startsWith(folder);
    } catch (IOException e) {
      // It was the listing's own.
      return false;
    }
  }

  private void assertAscending(String... cells) {
    List<String> shuffled = new ArrayList<>(List.of(cells));
    Collections.shuffle(shuffled, new Random(4));
    for (List<String> given : List.of(shuffled, shuffled.reversed())) {
      assertThat(sorted(given, SortKey.ascending(0))).containsExactly(cells);
      assertThat(sorted(given, SortKey.descending(0)).reversed()).containsExactly(cells);
    }
  }

  private List<String> sorted(List<String> cells, SortKey key) {
    List<String> sorted = new ArrayList<>();
    sort(cells, key, row -> sorted.add(row.getFirst()));
    return sorted;
  }

  private TableSorter.Summary sort(List<String> cells, SortKey key, Consumer<List<String>> sink) {
    String csv = cells.stream().collect(Collectors.joining("\",1\n\"", "key,n\n\"", "\",1\n"));
    try (Table table = open(csv, TableOptions.detect().header(true).delimiter(','))) {
      return sorter(key).build().sort(table, sink);
    }
  }

  private String written(String csv, TableOptions options) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Table table = open(csv, options)) {
      sorter(SortKey.ascending(0)).build().write(table, out);
    }
    return out.toString(UTF_8);
  }

  private TableSorter.Builder sorter(SortKey key) {
    return TableSorter.builder().by(key).temporaryFolder(folder);
  }

  private static Table open(String csv, TableOptions options) {
    return Table.open(new ByteArrayInputStream(csv.getBytes(UTF_8)), "t.csv", options);
  }
}
