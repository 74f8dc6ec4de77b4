package dev.cordwood.engine;

import static dev.cordwood.engine.OnnxFile.FLOAT;
import static dev.cordwood.engine.OnnxFile.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What an ONNX file can say of training, though no runtime acts on it.
class OnnxTrainingFactsTest {
  @Test
  void hitRatesThatAddUpAreCovers() {
    try (Forest forest = scaledStump("40 30 10")) {
      // The mean leaf is (30 * 1 + 10 * 2) / 40.
      assertThat(Scoring.score(forest, Output.SHAP, 9, 0))
          .containsExactly(new double[] {0, -0.25, 1.25}, within(1e-6));
      assertThat(Scoring.score(forest, Output.SHAP, 9, 7))
          .containsExactly(new double[] {0, 0.75, 1.25}, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 1 1", "30 40 10", "0 0 0", "40 50 -10", "40 NaN 10", "40 30"})
  void otherHitRatesChangeNoScoreAndExplainNothing(String rates) {
    try (Forest forest = scaledStump(rates)) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 9, 0, 9, 7)).containsExactly(1, 2);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Scoring.score(forest, Output.SHAP, 9, 0))
          .withMessageContaining("nodes_hitrates");
    }
  }

  /// The stump gives 2 for the second key, and else 1.
  @ParameterizedTest
  @CsvSource({
    "skl2onnx, basic, nan, 2",
    "skl2onnx, '', nan, 1",
    "skl2onnx, basic, None, 1",
    "another, basic, nan, 1"
  })
  void missingTextIsTheCategoryThatSkl2onnxCallsNan(
      String producer, String firstKey, String secondKey, float ofMissing) {
    OnnxFile file =
        new OnnxFile()
            .producer(producer)
            .input("plan", STRING, 1)
            .node("hot = OneHotEncoder plan", "cats_strings", List.of(firstKey, secondKey))
            .node("x = Flatten hot")
            .stump("y", "x", 1)
            .output("y", FLOAT);
    try (Forest forest = Forest.load(file.bytes());
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow())).isEqualTo(ofMissing);
      assertThat(scorer.predictOne(forest.newRow().set(0, secondKey))).isEqualTo(2);
      assertThat(scorer.predictOne(forest.newRow().set(0, "unseen"))).isEqualTo(1);
    }
  }

  private static Forest scaledStump(String rates) {
    List<Float> hitRates = Arrays.stream(rates.split(" ", -1)).map(Float::valueOf).toList();
    return Forest.load(
        new OnnxFile()
            .input("x", FLOAT, 2)
            .node("z = Scaler x", "offset", List.of(1f), "scale", List.of(2f))
            .stump("y", "z", 1, "nodes_hitrates", hitRates)
            .output("y", FLOAT)
            .bytes());
  }
}
