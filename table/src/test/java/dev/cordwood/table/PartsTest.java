package dev.cordwood.table;

import static dev.cordwood.table.Tables.assertRefused;
import static dev.cordwood.table.Tables.numbers;
import static dev.cordwood.table.Tables.rows;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.table.parts.PartFiles;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartsTest {
  @TempDir Path folder;

  private Path file(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return folder.resolve(name);
  }

  /// Names and contents in turn.
  private void write(String... files) throws IOException {
    for (int i = 0; i < files.length; i += 2) {
      Files.writeString(file(files[i]), files[i + 1]);
    }
  }

  private void writeParquet(String name, List<String> columns, float... cells) throws IOException {
    try (OutputStream out = Files.newOutputStream(file(name))) {
      TableWriter writer = TableWriter.parquet(out, List.of(), Set.of(), columns);
      writer.write(writer.encode(cells.length / columns.size(), (row, column) -> "", cells));
      writer.finish();
    }
  }

  private Table open() {
    return open("");
  }

  private Table open(String glob) {
    return Table.open(folder.resolve(glob), TableOptions.detect());
  }

  @Test
  void partsOfAnyFormatAreReadInNameOrderAndMatchedByName() throws IOException {
    write("p10.csv", "b;A\n4;3\n", "p0.csv", "a,b\n1,2\n", "p3.json", "{\"b\":8}");
    writeParquet("p2.parquet", List.of("b", "a"), 6, 5);
    Files.write(file("p4.zst"), CompressedTest.compress("Zstandard", "a,b\n9,10\n"));
    assertThat(numbers(open())).containsExactly(1, 2, 3, 4, 5, 6, NaN, 8, 9, 10);
  }

  @Test
  void markersHiddenFilesAndEmptyPartsAreSkipped() throws IOException {
    for (String marker :
        List.of("_SUCCESS", ".p.crc", "_temporary/0/p", "README.md", "manifest", "x_$folder$")) {
      write(marker, "no table");
    }
    write("p0", "", "p1", "other\n", "p2", "a,b\n1,2\n", "p3", "\n", "p5", "[]", "p7", "a,b\n3,4");
    Files.write(file("p4.gz"), CompressedTest.compress("gzip", ""));
    writeParquet("p6.parquet", List.of("other"));
    Table table = open();
    assertThat(numbers(table)).containsExactly(1, 2, 3, 4);
    assertThat(table.warnings()).isEmpty();
    assertThat(table.progress()).hasValue(1);
  }

  @Test
  void dataIsNotSkippedForLookingLikeAMarker() throws IOException {
    write("_k=manifest/cargo_manifest.csv", "a\n1\n", "_k=x~/manifest/p", "a\n2\n");
    assertThat(rows(open())).containsExactly("1|manifest", "2|x~");
  }

  @Test
  void aTableMayHaveNoRows() throws IOException {
    assertRefused(this::open, "is a folder without data files");
    write("p0", "");
    assertRefused(this::open, "has only empty files");
    write("p1", "a,b\n");
    assertThat(rows(open())).isEmpty();
  }

  @Test
  void partitionsAreColumns() throws IOException {
    write(
        "year=2025/plan=a%2Fb%20%C3%A9+50%/p", "x\n1\n2\n",
        "year=2026/plan=__HIVE_DEFAULT_PARTITION__/p", "x\n3\n",
        "year=__HIVE_DEFAULT_PARTITION__/plan=pro/deeper/p", "x\n4\n");
    try (Table table = open()) {
      assertThat(table.columnNames()).containsExactly("x", "year", "plan");
      assertThat(List.of(table.holdsIntegers(1), table.holdsIntegers(2)))
          .containsExactly(true, false);
      assertThat(table.content.peekLabels(List.of(2, 0)))
          .containsExactly(Set.of("a/b é+50%", "pro"), Set.of("1", "2"));
      assertThat(table.findLabelColumns()).containsExactly(2);
    }
    assertThat(rows(open()))
        .containsExactly("1|2025|a/b é+50%", "2|2025|a/b é+50%", "3|2026|null", "4|null|pro");
    Table table = open();
    assertThat(Tables.values(table, Field.number(1), Tables.labels(2, "pro")))
        .containsExactly(2025, NaN, 2025, NaN, 2026, NaN, NaN, 0);
    assertThat(table.warnings()).singleElement().asString().contains("2 cells with an unseen");
    assertRefused(() -> numbers(open()), "p, column 3 ('plan') from its folder", "not a number");
  }

  @Test
  void aPartitionAloneCanBeReadFromParquet() throws IOException {
    writeParquet("day=2/p.parquet", List.of("x"), 1, 2);
    writeParquet("day=3%2E5/p.parquet", List.of("x"), 3);
    assertThat(Tables.values(open(), Field.number(1))).containsExactly(2, 2, 3.5);
  }

  @Test
  void aPartitionAboveTheTablesFolderIsAColumnOnlyWhereItIsNeededAndTheFilesLackIt()
      throws IOException {
    write("x=9/run=7/year=2026/plan=pro/p", "x\n1\n");
    TableOptions byName = Tables.onlyColumns("x", "Year", "plan");
    for (String path : List.of("x=9/run=7/year=2026", "x=9/run=7/year=2026/plan=*")) {
      assertThat(rows(open(path))).containsExactly("1|pro");
      Table table = Table.open(folder.resolve(path), byName);
      assertThat(table.holdsIntegers(table.column("year"))).isTrue();
      assertThat(rows(table)).containsExactly("1|pro|2026");
    }
  }

  @Test
  void aParquetPartOfNoBytesGetsAWarning() throws IOException {
    write("p0.parquet", "");
    writeParquet("p1.parquet", List.of("x"), 1);
    Table table = open();
    assertThat(numbers(table)).containsExactly(1);
    assertThat(table.warnings()).singleElement().asString().contains("of 0 bytes", "p0.parquet");
  }

  @Test
  void aPartitionWinsOverTheSameColumnInTheFiles() throws IOException {
    write("k=1/p", "k,x\n,5\n", "k=2/p", "x\n6\n");
    assertThat(rows(open())).containsExactly("1|5", "2|6");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          */*.csv         | 1,0 3,1
          k=1/*           | 2 3
          k=[01]          | 1,0 2,1 3,1
          **/b.csv        | 3,1
          k=1/**/*.{txt,gz} | 2
          """)
  void globsChooseParts(String glob, String expected) throws IOException {
    write("k=0/a.csv", "x\n1\n", "k=1/a.txt", "x\n2\n", "k=1/b.csv", "x\n3\n", "k=1/_b.csv", "?");
    assertThat(String.join(" ", rows(open(glob))).replace('|', ',')).isEqualTo(expected);
  }

  @Test
  void aNameThatExistsIsNoGlob() throws IOException {
    write("run[1]/t[2].csv", "x\n1\n");
    assertThat(numbers(open("run[1]/t[2].csv"))).containsExactly(1);
    assertThat(numbers(open("run[1]/*.csv"))).containsExactly(1);
    assertRefused(() -> open("*.json"), "no such file, and none matches it as a glob");
    assertRefused(() -> open("t[.csv"), "not a valid glob");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p1     | a,c~3,4      | p1 has no column 'b', and
          p1     | a,b,c~3,4,5  | p1 has a column 'c', and
          p1     | 3,4~5,6      | p1 has no header, and
          p1     | a,b~3,4~5,x  | p1, line 3, column 2 ('b'): 'x' is not a number
          p1     | b,a~3,x      | p1, line 2, column 2 ('a')
          p1     | %PDF-1.7     | p1 is a PDF
          q=1/p1 | a,b~3,4      | p1 is partitioned by q, and
          """)
  void aPartThatDoesNotFitIsNamed(String name, String content, String message) throws IOException {
    write("p0", "a,b\n1,2\n", name, content.replace('~', '\n'));
    assertRefused(() -> numbers(open()), message);
  }

  @Test
  void partsMayDifferInColumnsThatAreNotNeeded() throws IOException {
    write("p0", "a,b\n1,2\n", "p1", "c,a\n4,3\n");
    Table table = Table.open(folder, Tables.onlyColumns("a"));
    assertThat(Tables.values(table, Field.number(0))).containsExactly(1, 3);
    assertThat(table.warnings()).singleElement().asString().contains("p1 has a column 'c'");
  }

  @Test
  void jsonPartsHaveTheKeysOfAll() throws IOException {
    write("p0", "{\"a\":1,\"c\":3}", "p1", "{\"a\":4}", "p2", "{\"a\":7,\"b\":8}");
    assertThat(rows(open())).containsExactly("1|null|3", "4|null|null", "7|8|null");
    Table table = Table.open(folder, Tables.onlyColumns("b"));
    assertThat(Tables.values(table, Field.number(table.column("b")))).containsExactly(NaN, NaN, 8);
  }

  @Test
  void jsonPartsHaveArraysOfOneLength() throws IOException {
    write("p0", "{\"v\":[1]}", "p1", "{\"v\":[1,2]}");
    assertRefused(() -> numbers(open()), "p0 has shorter arrays than another, and so no 'v[1]'");
  }

  @Test
  void partsWithoutAHeaderLoseNoRow() throws IOException {
    write("k=1/p", "1,x\n2,y\n", "k=2/p", "NA,z\n");
    assertThat(rows(open())).containsExactly("1|x|1", "2|y|1", "NA|z|2");
  }

  @Test
  void libsvmPartsAreAsWideAsTheWidest() throws IOException {
    write("p0", "1 qid:5 0:2\n", "p1", "0 qid:6 2:3\n");
    try (Table table = Table.open(folder, TableOptions.detect().sparse(1, 0))) {
      assertThat(table.findSparseFeatureCount()).isEqualTo(3);
    }
    Table table = Table.open(folder, TableOptions.detect().sparse(3, 0));
    assertThat(Tables.values(table, Field.number(2), Field.number(table.sparseQueryColumn())))
        .containsExactly(0, 5, 3, 6);
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, a Delta Lake table",
    "metadata/v1.metadata.json, an Iceberg table",
    ".hoodie/hoodie.properties, a Hudi table"
  })
  void aTableWithALogIsNotTakenForItsFiles(String log, String kind) throws IOException {
    write("t/" + log, "{}", "t/data/k=1/p.csv", "a\n1\n");
    for (String within : List.of("", "t", "t/data", "t/data/k=1")) {
      assertRefused(() -> open(within), kind, "deleted rows", "export");
    }
    Table chosen = open("t/data/*/*.csv");
    assertThat(numbers(chosen)).containsExactly(1, 1);
    assertThat(chosen.warnings()).singleElement().asString().contains(kind);
  }

  @Test
  void anUnfinishedJobGetsAWarning() throws IOException {
    write("p0", "a\n1\n", "_temporary/0/p1", "a\n2\n");
    try (Table table = open()) {
      assertThat(table.warnings()).singleElement().asString().contains("may not have finished");
    }
  }

  @Test
  void aFileThatWouldBeAPartIsKnownBeforeItIsWritten() throws IOException {
    write("in/k=1/p.csv", "a\n1\n");
    Path input = folder.resolve("in");
    assertThat(List.of("in/out.csv", "in/k=1/p.csv", "in/k=1/../out"))
        .allMatch(name -> PartFiles.wouldTake(input, folder.resolve(name)));
    assertThat(List.of("in/_out.csv", "in/../out.csv", "in2"))
        .noneMatch(name -> PartFiles.wouldTake(input, folder.resolve(name)));
    assertThat(PartFiles.wouldTake(input.resolve("*.csv"), input.resolve("out.csv"))).isTrue();
    assertThat(PartFiles.wouldTake(input.resolve("*.csv"), input.resolve("out.json"))).isFalse();
  }

  @Test
  void manyPartsNeedFewDescriptors() throws IOException {
    File descriptors = new File("/proc/self/fd");
    assumeTrue(descriptors.isDirectory(), "only Linux lists a process's descriptors");
    for (int part = 0; part < 600; part++) {
      if (part % 10 == 0) {
        writeParquet("p%04d".formatted(part), List.of("a"), part);
      } else {
        write("p%04d".formatted(part), "a\n" + part + "\n");
      }
    }
    write("q", "a\nbad\n", "r", "a\n1\n", "s", "a\n1\n");
    List<Double> seen = new ArrayList<>();
    try (Table table = open()) {
      assertRefused(
          () ->
              table.read(
                  List.of(Field.number(0)),
                  10,
                  2,
                  batch -> batch,
                  batch -> {
                    assertThat(batch.part()).hasValue(folder + "/p%04d".formatted(seen.size()));
                    assertThat(seen.size() % 50 == 0 ? openParts(descriptors) : 0).isLessThan(20);
                    seen.add(batch.values()[0]);
                  }),
          "q, line 2");
    }
    assertThat(seen).hasSize(600).isSorted();
    assertThat(openParts(descriptors)).isZero();
  }

  private int openParts(File descriptors) {
    int count = 0;
    for (File descriptor : descriptors.listFiles()) {
      try {
        count += Files.readSymbolicLink(descriptor.toPath()).startsWith(folder) ? 1 : 0;
      } catch (IOException closedMeanwhile) {
        // It is not open, then.
      }
    }
    return count;
  }

  private void copyLists(String... lengths) throws IOException {
    for (int part = 0; part < lengths.length; part++) {
      Files.copy(ParquetFiles.path("list-" + lengths[part]), file("p" + part));
    }
  }

  @Test
  void aListThatIsNullThroughoutAPartIsAsWideAsInTheOthers() throws IOException {
    copyLists("null", "null", "two", "null");
    Table table = Table.open(folder, TableOptions.detect().sparse(6, 0));
    assertThat(table.columnNames()).containsExactly("a", "b", "v", "v[0]", "v[1]");
    assertThat(ParquetFiles.numbersOf(table, "v[1]")).containsExactly(NaN, NaN, 4, NaN);
    assertThat(table.progress()).hasValue(1);
  }

  @Test
  void theLengthsOfListsMatterOnlyWhereElementsAreRead() throws IOException {
    copyLists("two", "three");
    assertThat(ParquetFiles.numbersOf(open(), "a")).containsExactly(1, 1);
    assertThat(ParquetFiles.texts(open(), "v")).containsExactly("[3.0,4.0]", "[5.0,6.0,7.0]");
    Table byName = Table.open(folder, Tables.onlyColumns("x", "y"));
    assertRefused(
        () -> ParquetFiles.numbersOf(byName, "v[0]", "v[1]"),
        "p1 has 3 elements in 'v'",
        "p0 has 2");
  }

  @ParameterizedTest
  @CsvSource({"metadata.json", "stats.json"})
  void aJsonFileAboutTheTableIsNoRowOfIt(String name) throws IOException {
    write("p0.csv", "a,b\n1,2\n", name, "{\"rows\":1}");
    Table table = Table.open(folder, Tables.onlyColumns("a"));
    assertRefused(() -> ParquetFiles.numbersOf(table, "a"), name, "have no column in common");
  }

  @Test
  void aKeyThatIsNullThroughoutAPartMayBeNestedInAnother() throws IOException {
    write("p0", "{\"a\":1,\"u\":null,\"n\":null}", "p1", "{\"a\":2,\"u\":{\"id\":7}}");
    assertThat(rows(open())).containsExactly("1|null|null", "2|7|null");
    try (Table table = Table.open(folder, Tables.onlyColumns("a", "u"))) {
      assertThat(table.columnNames()).containsExactly("a", "u.id", "n");
    }
  }

  @Test
  void aShorterListInALaterPartDoesNotStopTheSearchForLabels() throws IOException {
    copyLists("three", "two");
    try (Table table = open()) {
      assertThat(table.findLabelColumns()).isEmpty();
    }
    assertRefused(() -> ParquetFiles.numbersOf(open(), "v[2]"), "p1 has no column 'v[2]'");
  }
}
