package dev.cordwood.table;

import static dev.cordwood.table.Tables.open;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.FoundLabels;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LabelCellsTest {
  @Test
  void paddingThatOnlySomeCellsHaveIsPartOfTheirLabels() {
    Table table = open("x,c\n1,a\n2,a \n3, b\n4,b\n");
    assertThat(codes(table, "a", "b", "a ")).containsExactly(0, 2, NaN, 1);
    assertThat(table.warnings()).singleElement().asString().contains("1 cell", "' b'");
    assertThat(codes(open("x,c\n1,a \n"), "a")).containsExactly(NaN);
    assertThat(codes(open("x,c\n1,\"a\"\n2,\"a \"\n3,\"b \"\n"), "a", "b"))
        .containsExactly(0, NaN, NaN);
  }

  @Test
  void paddingThatTheWholeFileHasIsLayout() {
    for (String text :
        List.of(
            "x, c\n1, a\n2, bb\n3, \n",
            "x,c\n1, a\n2, \"bb\"\n3,\n",
            "x,c \n1,a \n2,bb \n3, \n",
            "x,c\n1,a \n2,bb\n3,  \n",
            "x | c\n1 |     a\n2 |    bb\n3 |\n",
            "x,c\n1,\"a    \"\n2,\"bb   \"\n3,\n")) {
      Table table = open(text);
      assertThat(codes(table, "a", "bb")).as(text).containsExactly(0, 1, NaN);
      assertThat(table.warnings()).isEmpty();
    }
    assertThat(codes(open("x,c,y\n1, a, 2\n"), "a")).containsExactly(0);
  }

  @Test
  void onlyTheLayoutIsDroppedAndAnExactMatchWinsOverIt() {
    String text = "x, c\n1, a\n2, a \n3, b\n";
    assertThat(codes(open(text), "a", "a ", "b", " b")).containsExactly(0, 1, 3);
  }

  @Test
  void theEmptyLabelIsMissingOnlyWhereTheFileQuotesIt() {
    assertThat(codes(open("x,c\n1,\n2,a\n"), "", "a")).containsExactly(0, 1);
    assertThat(codes(open("x,c\n1,\n2,\"\"\n"), "", "a")).containsExactly(NaN, 0);
  }

  @Test
  void aColumnAnswersToTheNamesThatPandasAndLightgbmGiveIt() {
    try (Table table = open(",a, b,c ,b,id\n1,2,3,4,5,6\n")) {
      assertThat(List.of("Unnamed: 0", "_b", " b", "b", "c_", "c").stream().map(table::column))
          .containsExactly(0, 2, 2, 4, 3, 3);
      assertThat(table.findColumn("_id")).isEmpty();
    }
  }

  @Test
  void aColumnAnswersLastToTheNameThatSkl2onnxGivesIt() {
    try (Table table = open("per-week,50%,a-b,A b\n1,2,3,4\n")) {
      assertThat(List.of("per_week", "_50_", "a_b").stream().map(table::column))
          .containsExactly(0, 1, 3);
    }
  }

  @Test
  void wordsThatAreNotMissingAreLabelsButStillNoNumbers() {
    String text = "x,c\nNA,NA\n2,None\n3,\n4, US\n5,na\n";
    try (Table table = open(text, TableOptions.detect().notMissing(List.of("NA")))) {
      FoundLabels categories = FoundLabels.ofCategories(table);
      FoundLabels classes = FoundLabels.ofClasses(table);
      assertThat(table.content.peekLabels(List.of(1))).containsExactly(Set.of("NA", "US"));
      assertThat(Tables.values(table, Field.number(0), categories.field(1), classes.field(1))[0])
          .isNaN();
      assertThat(categories.sorted()).containsExactly("NA", "US");
      assertThat(categories.markers()).containsExactly("", "None", "na");
      assertThat(classes.sorted()).containsExactly("NA", "None", "US");
    }
  }

  private static double[] codes(Table table, String... labels) {
    List<String> known = List.of(labels);
    return Tables.values(
        table,
        ColumnRead.label(1, label -> known.contains(label) ? known.indexOf(label) : NaN).asField());
  }
}
