package dev.cordwood.table;

import static dev.cordwood.table.ParquetFiles.numbersOf;
import static dev.cordwood.table.ParquetFiles.open;
import static dev.cordwood.table.ParquetFiles.texts;
import static dev.cordwood.table.Tables.assertRefused;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetNestedTest {
  @ParameterizedTest
  @CsvSource({"spark, 0", "spark, NaN", "spark-legacy, 0", "spark-legacy, NaN"})
  void aSparseVectorsAbsentEntriesAreZeroWhateverLibsvmsAre(String file, double absent) {
    TableOptions options = TableOptions.detect().sparse(3, absent);
    Table table = Table.open(ParquetFiles.path(file), options);
    assertThat(numbersOf(table, "features[0]", "features[1]", "features[2]"))
        .containsExactly(NaN, NaN, NaN, 1.5, 0, 0, 4, 0, 6, 0, 0, 0);
    assertThat(texts(Table.open(ParquetFiles.path(file), options), "features[1]"))
        .containsExactly(null, "0.0", "0.0", "0.0");
    assertThat(numbersOf(open(file), "pair[1]")).containsExactly(NaN, 2, 4, 6);
  }

  @Test
  void topLevelColumnsKeepTheirNumbers() {
    try (Table table = open("spark")) {
      assertThat(String.join(" ", table.columnNames()))
          .isEqualTo("id features pair label features[0] features[1] features[2] pair[0] pair[1]");
      assertThat(table.content.flatColumns(List.of())).containsExactly(0, 4, 5, 6, 7, 8, 3);
      assertThat(table.content.flatColumns(List.of(1, 8))).containsExactly(0, 7, 3);
    }
  }

  @Test
  void largeAndFixedListsAndListsInStructsHaveElements() {
    assertThat(numbersOf(open("types"), "pair[0]", "fixed[1]"))
        .containsExactly(1.5, 2, 3, 4, NaN, 6);
    Table table = open("types");
    assertThat(Tables.values(table, Tables.labels(table.column("visit.tags[1]"), "q", "r")))
        .containsExactly(1, NaN, NaN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ragged | [1,null,3] | []
          deep   | [[1],[],null,[2,3]] | [null]
          counts | [{"key":"a","value":1},{"key":"b","value":null}] | []
          visit  | {"at":"1970-01-01T00:00:00.005Z","tags":["q","r"]} | {"at":null,"tags":null}
          """)
  void aNestedCellsTextIsJson(String column, String first, String second) {
    assertThat(texts(open("types"), column)).containsExactly(first, second, null);
  }

  @Test
  void whatGivesNoSingleValuesIsRefusedWithItsCause() {
    assertRefused(
        () -> numbersOf(open("types"), "ragged[0]"),
        "row 2, column 12 ('ragged'): the list has 0 elements, and another has 3");
    assertRefused(() -> numbersOf(open("types"), "pair"), "is nested", "such as 'pair[0]'");
    try (Table table = open("types")) {
      assertRefused(() -> table.content.flatColumns(List.of()), "('counts')", "a map", "--ignore");
    }
  }

  @Test
  void sortingWritesEachValueOnce() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Table table = open("spark")) {
      TableSorter.builder()
          .by(SortKey.descending(table.column("pair[0]")))
          .build()
          .write(table, out);
    }
    assertThat(out.toString(UTF_8).lines().toList())
        .startsWith("id,features,pair,label")
        .element(1)
        .asString()
        .startsWith("4,")
        .endsWith(",\"[5.0,6.0]\",1.0");
  }

  @Test
  void listsOfSeveralLengthsCanBeSorted() {
    List<List<String>> rows = new ArrayList<>();
    try (Table table = open("types")) {
      TableSorter.builder()
          .by(SortKey.descending(table.column("fixed[1]")))
          .build()
          .sort(table, rows::add);
    }
    assertThat(rows).extracting(row -> row.get(11)).containsExactly("", "[]", "[1,null,3]");
  }

  @Test
  void listsOfSeveralLengthsDoNotHideTheLabelsBesideThem() {
    try (Table table = open("list-ragged")) {
      assertThat(table.findLabelColumns()).contains(table.column("text"));
    }
  }
}
