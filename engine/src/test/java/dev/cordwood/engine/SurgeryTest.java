package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.Scoring.score;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurgeryTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void firstRoundsScoreLikeTheWholeForestStoppedThere(int seed) {
    RandomForests random = new RandomForests(seed, 60, 1, 30);
    double[] rows = random.rows(200);
    Forest cut;
    double[] margins;
    double[] leaves;
    try (Forest forest = random.build()) {
      cut = forest.firstRounds(18);
      margins = score(Scorer.builder(forest).rounds(18), rows);
      leaves = score(Scorer.builder(forest).rounds(18).output(Output.LEAF), rows);
    }
    try (cut) {
      assertThat(cut.roundCount()).isEqualTo(18);
      assertThat(Arrays.mismatch(score(cut, Output.MARGIN, rows), margins)).isEqualTo(-1);
      assertThat(score(cut, Output.LEAF, rows)).isEqualTo(leaves);
    }
  }

  @Test
  void appendingAddsMarginsAndRounds() {
    try (Forest forest =
            load(
                edit(
                    TestModels.XGBOOST,
                    "\"attributes\":{}",
                    "\"attributes\":{\"best_iteration\":\"0\"}"));
        Forest first = forest.firstRounds(1);
        Forest joined = forest.append(first)) {
      assertThat(joined.roundCount()).isEqualTo(3);
      assertThat(joined.bestRounds()).isEmpty();
      assertThat(score(joined, Output.MARGIN, 0, 0, 2, 1)).containsExactly(11.5 + 1.5, 22.5 + 2.5);
    }
  }

  @Test
  void eachTreeKeepsTheComparisonOfItsOwnLibrary() {
    String xgboost =
        edit(
            edit(TestModels.XGBOOST, "\"num_feature\":\"2\"", "\"num_feature\":\"3\""),
            "[\"a\",\"b\"]",
            "[]");
    try (Forest narrow = load(edit(xgboost, "\"cats\"", "\"unused\""));
        Forest wide = load(edit(TestModels.LIGHTGBM, "[[\"x\", \"y\"]]", "null"));
        Forest narrowTree = narrow.firstRounds(1);
        Forest wideTree = wide.firstRounds(1);
        Forest joined = narrowTree.append(wideTree)) {
      // XGBoost rounds the second value up to 1.5, which is not below it. LightGBM does not round.
      assertThat(score(joined, Output.LEAF, 1.4999999, 0, 0, 1.49999999, 0, 0, 1.50000001, 0, 0))
          .containsExactly(1, 0, 2, 0, 2, 1);
      assertThatThrownBy(() -> narrow.append(wide)).hasMessageContaining("category codes");
    }
  }

  @Test
  void forestsOfDifferentInputsCannotBeJoined() {
    try (Forest xgboost = load(TestModels.XGBOOST);
        Forest lightgbm = load(TestModels.LIGHTGBM)) {
      assertThatThrownBy(() -> xgboost.append(lightgbm))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("2 and 3 features");
    }
  }

  private static Forest load(String model) {
    return Forest.load(model.getBytes(UTF_8));
  }
}
