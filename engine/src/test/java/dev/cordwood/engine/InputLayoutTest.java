package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.floats;
import static dev.cordwood.engine.Scoring.score;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputLayoutTest {
  private static final int ROWS = 1200;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void sparseAndColumnMajorRowsScoreLikeDenseOnes(int seed) {
    RandomForests random = new RandomForests(seed, 8, 1, 12);
    int width = random.width;
    double[] rows = Scoring.doubles(floats(random.rows(ROWS)));
    double[] expected = random.margins(rows);
    double[] transposed =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> rows[i % ROWS * width + i / ROWS])
            .toArray();
    // Each row lists its columns backwards.
    int[] cells =
        IntStream.range(0, rows.length)
            .map(i -> i / width * width + width - 1 - i % width)
            .filter(i -> !Double.isNaN(rows[i]))
            .toArray();
    int[] starts = new int[ROWS + 1];
    Arrays.stream(cells).forEach(cell -> starts[cell / width + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] columns = Arrays.stream(cells).map(cell -> cell % width).toArray();
    double[] values = Arrays.stream(cells).mapToDouble(cell -> rows[cell]).toArray();

    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(2).build()) {
      for (Matrix matrix :
          List.of(
              Matrix.columnMajor(transposed, ROWS),
              Matrix.columnMajor(floats(transposed), ROWS),
              Matrix.sparse(starts, columns, values),
              Matrix.sparse(starts, columns, floats(values)))) {
        double[] out = new double[expected.length];
        scorer.predict(matrix, out);
        assertThat(Arrays.mismatch(out, expected)).isEqualTo(-1);
      }
      assertThat(Arrays.mismatch(score(scorer, rows, ROWS), expected)).isEqualTo(-1);
    }
  }

  @Test
  void anAbsentEntryIsMissingForXgboostAndZeroForLightgbm() {
    Matrix empty = Matrix.sparse(new int[2], new int[0], new float[0]);
    String missingGoesRight =
        Scoring.edit(TestModels.LIGHTGBM, "decision_type=10", "decision_type=8");
    Map.of(TestModels.XGBOOST, 21.5f, missingGoesRight, 21f)
        .forEach(
            (model, expected) -> {
              try (Forest forest = Forest.load(model.getBytes(UTF_8));
                  Scorer scorer = Scorer.builder(forest).build()) {
                float[] out = new float[1];
                scorer.predict(empty, out);
                assertThat(out).containsExactly(expected);
              }
            });
  }

  @Test
  void aMalformedMatrixIsNamed() {
    try (Forest forest = Forest.load(TestModels.XGBOOST.getBytes(UTF_8));
        Scorer scorer = Scorer.builder(forest).build()) {
      Map.of(
              Matrix.sparse(new int[] {0, 1}, new int[] {2}, new float[1]), "row 0 has column 2",
              Matrix.sparse(new int[] {0, 1, 0}, new int[1], new float[1]),
                  "row 1 has entries 1 to 0",
              Matrix.sparse(new int[] {0, 2}, new int[2], new float[1]), "of 1 values",
              Matrix.columnMajor(new float[3], 2), "need 4")
          .forEach(
              (matrix, words) ->
                  assertThatThrownBy(() -> scorer.predict(matrix, new float[2]))
                      .isInstanceOf(IllegalArgumentException.class)
                      .hasMessageContaining(words));
    }
  }

  @Test
  void aRowIsFilledByNameAndLabel() {
    try (Forest forest = Forest.load(TestModels.XGBOOST.getBytes(UTF_8));
        Forest other = Forest.load(TestModels.LIGHTGBM.getBytes(UTF_8));
        Scorer scorer = Scorer.builder(forest).build()) {
      Row row = forest.newRow();
      assertThat(scorer.predictOne(row.set("a", 2).set("b", "x"))).isEqualTo(12.5f);
      assertThat(scorer.predictOne(row.set("b", "é"))).isEqualTo(22.5f);
      assertThat(scorer.predictOne(row.clear().set("b", "y"))).isEqualTo(11.5f);
      assertThat(scorer.predictOne(row.set("b", "unseen"))).isEqualTo(21.5f);
      assertThatThrownBy(() -> row.set("c", 1))
          .hasMessageContaining("no feature 'c'")
          .hasMessageContaining("[a, b]");
      assertThatThrownBy(() -> row.set("B ", 1)).hasMessageEndingWith("did you mean 'b'?");
      assertThatThrownBy(() -> row.set("a", "30"))
          .hasMessageContaining("no labels for feature 'a'");
      assertThatThrownBy(() -> scorer.predictOne(other.newRow()))
          .hasMessageContaining("other features");
    }
  }
}
