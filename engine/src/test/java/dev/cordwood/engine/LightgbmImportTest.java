package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static dev.cordwood.engine.Scoring.assertRefused;
import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.LIGHTGBM;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What the tests in `parity` cannot get from lightgbm4j: stored labels, old and broken files.
class LightgbmImportTest {
  @TempDir Path folder;

  @Test
  void routesInFloat64AndSendsMembersLeft() {
    assertThat(predictions(LIGHTGBM, 1.5, 1, 0, Math.nextUp(1.5), 33.9, 0, NaN, NaN, 0, 0, -1, 0))
        .containsExactly(11, 12, 21, 21);
  }

  @Test
  void readsAFileThatWindowsHasTouched() {
    assertThat(predictions("\uFEFF" + LIGHTGBM.replace("\n", "\r\n"), 0, 1, 0)).containsExactly(11);
  }

  @Test
  void averagesPredictionsByTheRoundsInUseButNotMargins() {
    try (Forest forest =
        Scoring.load(folder, edit(LIGHTGBM, "feature_names", "average_output\nfeature_names"))) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 1, 0)).containsExactly(5.5);
      assertThat(Scoring.score(forest, Output.MARGIN, 0, 1, 0)).containsExactly(11);
      assertThat(Scoring.score(Scorer.builder(forest).rounds(1), 0, 1, 0)).containsExactly(1);
    }
  }

  @Test
  void aLongForestKeepsTheAccuracyOfAFloat64Sum() {
    String header = edit(LIGHTGBM.substring(0, LIGHTGBM.indexOf("Tree=0")), "tree_sizes=1 1", "");
    String stump = "Tree=0\nnum_leaves=1\nleaf_value=%s\n\n";
    String model =
        header + stump.formatted(4096) + stump.formatted(0.0001).repeat(10_000) + "end of trees\n";
    // One float32 sum would stay at 4096, since each leaf is below half of its last bit.
    assertThat(predictions(model, 0, 0, 0)[0]).isCloseTo(4097, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [0.5:3] -1:0:1 [0.25:9] | [["x","y"]]             | [[], [x, y], []]
          [0:2] -1:0:1 [0.25:9]   | [["l","m","h"],[7,8.5]] | [[l, m, h], [7, 8.5], []]
          [0.5:3] -1:0:1 none     | [["x","y"],[true]]      | [[], [x, y], [true]]
          -1:0:40 -1:0:1 [0.25:9] | [["x","y"]]             | [[], [x, y], []]
          [0.5:3] -1:0:1 [0.25:9] | null                    | [[], [], []]
          """)
  void tiesLabelListsToTheOnlyColumnsThatFit(String infos, String lists, String expected) {
    try (Forest forest = Scoring.load(folder, withLabels(infos, lists))) {
      assertThat(IntStream.range(0, 3).mapToObj(forest::categories).toList()).hasToString(expected);
    }
  }

  @Test
  void refusesLabelsButNotCodesWhenListsFitSeveralWays() {
    try (Forest forest = Scoring.load(folder, withLabels("-1:0:1 -1:0:1 [0.25:9]", "[[5,6]]"))) {
      assertThatThrownBy(() -> forest.categories(0))
          .isInstanceOf(ModelException.class)
          .hasMessageContaining("pandas_categorical");
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 1, 0)).containsExactly(11);
    }
  }

  @Test
  void matchesNumberAndTruthLabelsByValueButTextExactly() {
    String lists = "[[70.0,71.0],[false,true],[\"01\",\"02\"]]";
    try (Forest forest = Scoring.load(folder, withLabels("-1:0:1 -1:0:1 -1:0:1", lists))) {
      assertThat(forest.categoryCode(0, "71")).isEqualTo(1);
      assertThat(forest.categoryCode(1, "TRUE")).isEqualTo(1);
      assertThat(forest.categoryCode(2, "02")).isEqualTo(1);
      assertThat(forest.categoryCode(2, "2")).isNaN();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          left_child=-1      | left_child=0           | tree 0: node 0 is reached twice
          left_child=-1      | left_child=1           | child 1 is out of range
          right_child=-2     | right_child=-3         | child -3 is out of range
          split_feature=1    | split_feature=3        | tree 1: feature 3 is out of range
          leaf_value=1 2     | leaf_value=1           | leaf_value has 1 entries instead of 2
          threshold=1.5      | threshold=1,5          | '1,5', which is no number
          threshold=0        | threshold=1            | category set 1.0 is out of range
          cat_boundaries=0 2 | cat_boundaries=3 2     | cat_boundaries is out of order
          tree_sizes=1 1     | tree_sizes=1 1 1       | declares 3 trees and holds 2
          end of trees       | ``                     | cut short
          end of parameters  | ``                     | cut short
          =regression        | =binary                | sigmoid
          """)
  void namesWhatIsDamaged(String old, String replacement, String words) {
    assertRefused(folder, edit(LIGHTGBM, old, replacement), DAMAGED, words);
  }

  @Test
  void aCutThatLosesTheLabelsIsNoticed() {
    String trees = LIGHTGBM.substring(0, LIGHTGBM.indexOf("parameters:"));
    for (String cut :
        List.of(
            trees + "feature_importances:\na=1\n",
            trees + "feature_imp",
            LIGHTGBM.substring(0, LIGHTGBM.indexOf("categorical:")))) {
      assertRefused(folder, cut, DAMAGED, "cut short");
    }
  }

  @Test
  void namesWhatItCannotScore() {
    assertRefused(
        folder, edit(LIGHTGBM, "=regression", "=novel"), UNSUPPORTED, "objective 'novel'");
    assertRefused(folder, edit(LIGHTGBM, "=v4", "=v5"), UNSUPPORTED, "version 'v5'");
    String oldForest =
        edit(edit(LIGHTGBM, "=v4", "=v2\naverage_output"), "=regression", "=poisson");
    assertRefused(folder, oldForest, UNSUPPORTED, "2.2.2");
  }

  private static String withLabels(String infos, String lists) {
    return edit(edit(LIGHTGBM, "[0.5:3] -1:0:1 [0.25:9]", infos), "[[\"x\", \"y\"]]", lists);
  }

  private double[] predictions(String model, double... rows) {
    try (Forest forest = Scoring.load(folder, model)) {
      return Scoring.score(forest, Output.PREDICTION, rows);
    }
  }
}
