package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static dev.cordwood.engine.Scoring.assertRefused;
import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.XGBOOST;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The layouts and rules of releases that the tests in `parity` cannot run, and broken files.
class XgboostImportTest {
  @TempDir Path folder;

  @Test
  void routesByStrictLessThanAndSendsMembersRight() {
    assertThat(margins(XGBOOST, 1.4999, 0, 1.5, 1, NaN, NaN, 1.49999999999, 3.9))
        .containsExactly(11.5, 22.5, 21.5, 22.5);
  }

  @Test
  void reportsLeavesByTheirOwnNumbersPastDeletedNodes() {
    try (Forest forest = Scoring.load(folder, XGBOOST)) {
      assertThat(Scoring.score(forest, Output.LEAF, 0, 0, 9, 1)).containsExactly(1, 3, 2, 4);
    }
  }

  @ParameterizedTest
  @CsvSource({"'1,5,2', 11.5", "'1,6,0', 21.5", "'1,7,2', 21.5", "'1,7,3', 11.5"})
  void oddCodesFollowTheReleaseThatWroteTheFile(String version, double margin) {
    assertThat(margins(edit(XGBOOST, "3,1,0]", version + "]"), 0, -0.5, 0, 1 << 24))
        .containsExactly(margin, margin);
  }

  @Test
  void noNumberIsBelowMinusInfinity() {
    String model = edit(XGBOOST, "[1.5,", "[-Infinity,");
    assertThat(margins(model, Double.NEGATIVE_INFINITY, 0, NaN, 0)).containsExactly(12.5, 11.5);
  }

  @Test
  void readsFractionsStraightToFloat32() {
    // Just above the midpoint of 1 and the next float; by way of a double it would round to 1.
    String model = edit(XGBOOST, "[1.5,", "[1.00000005960464477539062500001,");
    assertThat(margins(model, 1, 0)).containsExactly(11.5);
  }

  @Test
  void findsDartWeightsInAllThreeLayouts() {
    String weights = "\"weight_drop\":[0.5,0.25]";
    String nested =
        edit(
            edit(XGBOOST, "\"gradient_booster\":{", "\"gradient_booster\":{\"gbtree\":{"),
            "\"name\":\"gbtree\"}",
            "\"name\":\"gbtree\"},\"name\":\"dart\"," + weights + "}");
    String beside = edit(XGBOOST, "\"name\":\"gbtree\"", "\"name\":\"gbtree\"," + weights);
    String inside = edit(XGBOOST, "\"tree_info\"", weights + ",\"tree_info\"");
    for (String model : List.of(nested, beside, inside)) {
      assertThat(margins(model, 0, 0)).containsExactly(0.5 + 0.5 + 2.5);
    }
  }

  @Test
  void stopsAtTheBestIterationUnlessToldOtherwise() {
    try (Forest forest =
        Scoring.load(folder, withAttributes(XGBOOST, "\"best_iteration\":\"0\""))) {
      assertThat(forest.bestRounds()).hasValue(1);
      assertThat(Scoring.score(forest, Output.MARGIN, 0, 0)).containsExactly(1.5);
      assertThat(Scoring.score(Scorer.builder(forest).rounds(2), 0, 0)).containsExactly(11.5);
    }
  }

  @Test
  void anOldForestKeepsAllTreesOfItsBestRound() {
    String old = edit(XGBOOST, "\"num_parallel_tree\":\"1\",", "");
    String model = withAttributes(old, "\"best_iteration\":\"0\",\"best_ntree_limit\":\"2\"");
    assertThat(margins(model, 0, 0)).containsExactly(11.5);
  }

  @ParameterizedTest
  @CsvSource({"'1,3,0', 11.0", "'1,3,1', 11.5"})
  void logitrawTookTheLogitOfItsBaseUpTo130(String version, double margin) {
    String model =
        edit(edit(XGBOOST, "reg:squarederror", "binary:logitraw"), "3,1,0]", version + "]");
    assertThat(margins(model, 0, 0)).containsExactly(margin);
  }

  @ParameterizedTest
  @CsvSource({"'3,3,0', 31, 10", "'3,4,0', 10, 31"})
  void quantilesAreSortedFrom34(String version, double first, double second) {
    String model =
        edit(edit(twoTargets(), "reg:squarederror", "reg:quantileerror"), "3,1,0]", version + "]");
    try (Forest forest = Scoring.load(folder, model)) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 0)).containsExactly(first, second);
    }
  }

  @Test
  void readsVectorLeavesInBothLayouts() {
    String vector =
        edit(twoTargets(), "\"3\",\"size_leaf_vector\":\"1\"", "\"3\",\"size_leaf_vector\":\"2\"");
    String byNode = edit(vector, "\"id\":0,", "\"id\":0,\"base_weights\":[0,0,1,2,3,4],");
    String byLeaf =
        edit(
            vector,
            "\"right_children\":[2,-1,-1]",
            "\"right_children\":[2,1,0],\"leaf_weights\":[3,4,1,2]");
    for (String model : List.of(byNode, byLeaf)) {
      assertThat(margins(model, 0, 0, 2, 0)).containsExactly(31, 12, 33, 14);
    }
  }

  @Test
  void keepsNamesAndLabels() {
    String numbers =
        edit(XGBOOST, "{\"offsets\":[],\"values\":[]}", "{\"type\":13,\"values\":[70,20000001]}");
    try (Forest forest = Scoring.load(folder, numbers)) {
      assertThat(forest.featureNames()).containsExactly("a", "b");
      assertThat(forest.categories(1)).containsExactly("x", "é", "y", "z");
      assertThat(forest.categoryCode(1, "é")).isEqualTo(1);
      assertThat(forest.categoryCode(1, "X")).isNaN();
      assertThat(forest.categoryCode(0, "20000001.0")).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [1,-1,-1]           | [0,-1,-1]           | tree 0: node 0 is reached twice
          [2,-1,-1]           | [1,-1,-1]           | tree 0: node 1 is reached twice
          [2,-1,-1]           | [3,-1,-1]           | child 3 is out of range
          [2,-1,-1]           | [-1,-1,-1]          | child -1 is out of range
          [2,-1,-1]           | [2,-1]              | right_children has 2 entries instead of 3
          indices":[0,0,0]    | indices":[2,0,0]    | feature 2 is out of range
          [1.5,               | [NaN,               | a threshold is NaN
          "tree_info":[0,0]   | "tree_info":[0,1]   | output 1 is out of range
          "num_trees":"2"     | "num_trees":"3"     | declares 3 trees and holds 2
          sizes":[2]          | sizes":[2000000000] | run past the end
          "5E-1"              | "half"              | 'half' is not a number
          "objective"         | "goal"              | learner.objective is missing
          [3,1,0]}            | [3,1,0]             | cut short
          """)
  void namesWhatIsDamaged(String old, String replacement, String words) {
    assertRefused(folder, edit(XGBOOST, old, replacement), DAMAGED, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "name":"gbtree"  | "name":"gblinear"        | booster 'gblinear'
          reg:squarederror | reg:novel                | objective 'reg:novel'
          [3,1,0]          | [4,0,0]                  | XGBoost 4.0.0
          "split_type":[1  | "split_type":[2          | split type 2
          "num_class":"0"  | "num_class":"2000000000" | 2000000000 outputs
          """)
  void namesWhatItCannotScore(String old, String replacement, String words) {
    assertRefused(folder, edit(XGBOOST, old, replacement), UNSUPPORTED, words);
  }

  private static String twoTargets() {
    String model = edit(XGBOOST, "\"5E-1\"", "\"[3E1,0E0]\",\"num_target\":\"2\"");
    return edit(model, "\"tree_info\":[0,0]", "\"tree_info\":[0,1]");
  }

  private static String withAttributes(String model, String attributes) {
    return edit(model, "\"attributes\":{}", "\"attributes\":{" + attributes + "}");
  }

  private double[] margins(String model, double... rows) {
    try (Forest forest = Scoring.load(folder, model)) {
      return Scoring.score(forest, Output.MARGIN, rows);
    }
  }
}
