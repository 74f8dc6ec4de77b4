package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.LIGHTGBM;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Which columns own a LightGBM file's label lists. In the model, `a` above 1.5 adds 2 and else 1,
/// and the code 1 of `b` adds 10 and any other 20.
class LabelListsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          # Text settles it, for or against the usual reading, or without one.
          [0:2] -1:0:1   | [["l","m","h"]] | 0 2   | l h   | [1] certain
          [0:2] -1:0:1   | [["l","m","h"]] | l h   | 0 1   | [0] certain
          [0:2] [0:1]    | [["l","m","h"]] | l h   | 0 1   | [0] certain
          -1:0:2 -1:0:1  | [["l","m","h"]] | 0 1   | m new | [1] certain
          -1:0:2 -1:0:1  | [["l","m","h"]] | ``    | 0 1   | [0] certain
          # A stray word among numbers is no label.
          [0:2] -1:0:1   | [["l","m","h"]] | 0 1 x | l     | [1] certain
          # Numbers settle it when one reading explains them all, and the usual one does not.
          [0:2] -1:0:1   | [[10,20,30]]    | 10 30 | 0 1   | [0] certain
          [0:2] -1:0:1   | [[10,20,30]]    | 0 2   | 10 40 | [1] certain
          [1:2] -1:0:1:2 | [[1,2,3]]       | 1 2   | 1 2 3 | [1] certain
          [0:2] -1:0:1   | [[10,20,30]]    | 10 30 | 0 2   | [0] doubtful
          [1:2] -1:0:1:2 | [[1,2,3]]       | 1 2   | 1 9   | [1] doubtful
          [1:2] -1:0:1:2 | [[1,2,3]]       | 1 2   | 0 3   | [1] doubtful
          # Values beyond those of training are too common to overturn the usual reading.
          [0:2] -1:1:2   | [[1,2,3]]       | 1 2 3 | 1 2   | [1] doubtful
          [0:2] -1:1:2   | [[1,2,3]]       | 1 2   | 1 2   | [1] doubtful
          -1:0:2 -1:1:2  | [[1,2,3]]       | 1 2 3 | 1 2   | [0] doubtful
          -1:0:2 -1:1:2  | [[1,2,3]]       | 1 2   | 1 2   | none
          # Labels that are their own codes leave nothing to settle.
          [0:1] -1:0:1:2 | [[0,1,2]]       | 0 1   | 0 1   | [1] certain
          """)
  void cellsSettleTheOwners(String infos, String lists, String a, String b, String expected) {
    try (Forest forest = load(infos, lists)) {
      List<String> cells = List.of(a, b);
      assertThat(
              forest
                  .features()
                  .listOwners()
                  .settle(column -> words(cells.get(column)))
                  .map(each -> each.reading() + (each.isCertain() ? " certain" : " doubtful"))
                  .orElse("none"))
          .isEqualTo(expected);
    }
  }

  @Test
  void aRowsCellsSettleThemInAnyOrderAndAfterSaving() {
    for (String infos : List.of("[0:2] -1:0:1", "-1:0:2 -1:0:1")) {
      try (Forest loaded = load(infos, "[[\"l\",\"m\",\"h\"]]");
          Forest forest = saved(loaded);
          Scorer scorer = Scorer.builder(forest).build()) {
        Row row = forest.newRow();
        assertThat(scorer.predictOne(row.set("b", 1).set("a", "h"))).isEqualTo(12);
        assertThat(scorer.predictOne(row.clear().set("a", "m").set("b", 0))).isEqualTo(21);
        assertThat(scorer.predictOne(row.clear().set("a", "new").set("b", 1))).isEqualTo(11);
        assertThat(scorer.predictOne(row.clear().set("b", 1))).isEqualTo(11);
        assertThatIllegalArgumentException()
            .isThrownBy(() -> row.set("c", "h"))
            .withMessageContaining("no labels for feature 'c'");
      }
    }
  }

  @Test
  void theFirstRowSettlesThemEvenWithoutALabel() {
    try (Forest forest = load("[0:2] -1:0:1", "[[\"l\",\"m\",\"h\"]]");
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow().set("b", 1))).isEqualTo(11);
      assertThat(scorer.predictOne(forest.newRow().set("a", "new").set("b", 1))).isEqualTo(11);
    }
  }

  @Test
  void oneUnseenNumberDoesNotOverturnTheUsualReading() {
    try (Forest forest = load("[0:1] -1:0:1:2", "[[0,3,7]]");
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow().set("a", 0).set("b", 1))).isEqualTo(21);
      assertThat(scorer.predictOne(forest.newRow().set("a", 0).set("b", 3))).isEqualTo(11);
    }
  }

  @Test
  void aRowThatFitsSeveralReadingsIsRefusedWhenThereIsNoUsualOne() {
    try (Forest forest = load("-1:0:2 -1:1:2", "[[1,2,3]]");
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scorer.predictOne(forest.newRow().set("a", 2).set("b", 2)))
          .withMessageContaining("withLabelledColumns");
    }
  }

  @Test
  void theUserMayNameTheOwnersAndThatIsStored() {
    try (Forest loaded = load("[0:2] -1:1:2", "[[1,2,3]]");
        Forest forest = saved(loaded.withLabelledColumns(List.of("a")));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(loaded.categories(1)).containsExactly("1", "2", "3");
      assertThat(forest.categories(0)).containsExactly("1", "2", "3");
      assertThat(scorer.predictOne(forest.newRow().set("a", 2).set("b", 1))).isEqualTo(11);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> loaded.withLabelledColumns(List.of("c")))
          .withMessageContaining("'c' cannot own");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> loaded.withLabelledColumns(List.of("a", "b")))
          .withMessageContaining("for 1 of its columns, not for 2");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.withLabelledColumns(List.of("b")))
          .withMessageContaining("only to [a]");
    }
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" "));
  }

  private static Forest saved(Forest forest) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    forest.save(bytes);
    return Forest.load(bytes.toByteArray());
  }

  private static Forest load(String infos, String lists) {
    String model = edit(edit(LIGHTGBM, "[0.5:3] -1:0:1", infos), "[[\"x\", \"y\"]]", lists);
    return Forest.load(model.getBytes(UTF_8));
  }
}
