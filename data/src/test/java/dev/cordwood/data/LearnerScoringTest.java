package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class LearnerScoringTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void readsLabelsAndMissingValuesForAModelThatTakesThem() {
    assertThat(score(true, Output.PREDICTION, null, "size,colour\n0.5,red\n,blue\n0.5,green\n"))
        .containsExactly("prediction", "0.75", "0.125", "0.625");
    assertThat(warnings.toString()).contains("green");
    assertThat(score(true, Output.PREDICTION, null, "0 1:0.5\n"))
        .containsExactly("prediction", "0.625");
    assertThat(
            score(
                true,
                Output.PREDICTION,
                null,
                "a,b\n1,0.5\n",
                ColumnMatcher.standard().categoryCodes(true).byPosition(true)))
        .containsExactly("prediction", "0.75");
  }

  @Test
  void aThresholdMovesTheLabel() {
    String rows = "colour,size\nred,0.5\n";
    assertThat(score(false, Output.LABEL, null, rows)).containsExactly("label", "yes");
    assertThat(score(false, Output.LABEL, 0.75, rows)).containsExactly("label", "no");
    assertThatThrownBy(() -> score(false, Output.PREDICTION, 0.75, rows))
        .hasMessageContaining("--threshold applies");
    assertThatThrownBy(() -> score(false, Output.SHAP, null, rows))
        .hasMessage("this model has no --output shap; it has prediction, label");
    assertThatThrownBy(() -> score(false, Output.SHAP_INTERACTIONS, null, rows))
        .hasMessageContaining("no --output shap-interactions;");
  }

  @Test
  void anotherModelRefusesAMissingValueButKeepsTheLineOfAnEmptyRow() {
    assertThatThrownBy(
            () ->
                score(
                    false, Output.LABEL, null, "colour,size\n" + "red,0\n".repeat(3000) + "red,\n"))
        .hasMessageContaining("data row 3001: column 'size' is missing");
    assertThat(score(false, Output.LABEL, null, "colour,size\n,\nred,0\n"))
        .containsExactly("label", "\"\"", "no");
    assertThat(warnings.toString()).contains("got no result (1)");
  }

  /// Its probability of `yes` is a quarter of the colour's code plus the size; a missing value adds
  /// 0.125.
  private static Predictor adder(boolean takesMissing) {
    ToDoubleFunction<double[]> yes =
        row ->
            (Double.isNaN(row[0]) ? 0.125 : row[0] / 4) + (Double.isNaN(row[1]) ? 0.125 : row[1]);
    return new LearnerPredictor(
        Schema.of(List.of("colour", "size"))
            .withCategories(0, List.of("blue", "red"))
            .withClasses(List.of("no", "yes")),
        2,
        takesMissing,
        row -> yes.applyAsDouble(row) > 0.5 ? 1 : 0,
        LearnerPredictor.Scores.PROBABILITIES,
        row -> new double[] {1 - yes.applyAsDouble(row), yes.applyAsDouble(row)});
  }

  private List<String> score(boolean takesMissing, Output output, Double threshold, String rows) {
    return score(takesMissing, output, threshold, rows, ColumnMatcher.standard());
  }

  private List<String> score(
      boolean takesMissing, Output output, Double threshold, String rows, ColumnMatcher matcher) {
    TableScorer.Builder scorer =
        TableScorer.builder(adder(takesMissing))
            .output(output)
            .matcher(matcher)
            .threads(2)
            .listener(warnings::add);
    Optional.ofNullable(threshold).ifPresent(scorer::threshold);
    return Samples.scored(scorer, Samples.of(rows));
  }
}
