package dev.cordwood.engine.pipeline;

import static dev.cordwood.engine.pipeline.TestPipeline.addStump;
import static dev.cordwood.engine.pipeline.TestPipeline.bytesOf;
import static dev.cordwood.engine.pipeline.TestPipeline.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.testkit.Allocations;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A pipeline with checks and both stages, used wherever a forest is.
class StagesTest {
  private static final double NAN = Double.NaN;

  /// `z` times 1 or 2, by whether `x - y` is above 0. `w` must not be 0, and `z` not missing.
  private final Forest forest = pipeline();

  @AfterEach
  void close() {
    forest.close();
  }

  @Test
  void aRowHasTheSameResultInAnyBatch() {
    double[] rows = new SplittableRandom(1).doubles(4 * 3000, -1, 1).toArray();
    rows[4 * 700 + 2] = NAN;
    double[] expected = new double[3000];
    for (int row = 0; row < expected.length; row++) {
      expected[row] = rows[4 * row + 2] * (rows[4 * row] > rows[4 * row + 1] ? 2 : 1);
    }

    try (Scorer scorer = Scorer.builder(forest).threads(2).build()) {
      for (int count : new int[] {1, 7, 257, 3000}) {
        double[] out = new double[count];
        scorer.predict(rows, count, out);
        assertThat(expected).startsWith(out);
      }
    }
  }

  @Test
  void aSkippedRowHasNoResultOfAnyKind() {
    double[] rows = {1, 0, NAN, 1, 1, 0, 3, 1};

    assertThat(score(forest, Output.MARGIN, rows)).containsExactly(NAN, 2);
    assertThat(score(forest, Output.LEAF, rows)).containsExactly(NAN, NAN, 2, 1);
    assertThat(score(forest, Output.SHAP, rows)).startsWith(NAN, NAN, NAN, NAN, NAN).endsWith(1.75);
  }

  @Test
  void aRefusedRowIsNamedWithItsFeatureAndTheNextCallWorks() {
    try (Scorer scorer = Scorer.builder(forest).build()) {
      float[] out = new float[2];

      assertThatIllegalArgumentException()
          .isThrownBy(() -> scorer.predict(new float[] {1, 0, 3, 1, 1, 0, 3, 0}, 2, out))
          .withMessage("row 1: 'w' is 0, which Check refuses");
      assertThat(scorer.predictOne(new float[] {1, 0, 3, 1})).isEqualTo(6);
    }
  }

  @Test
  void theFirstCheckThatARowFailsDecides() {
    assertThat(score(forest, Output.PREDICTION, 1, 0, NAN, 0)[0]).isNaN();
  }

  @Test
  void sparseRowsAndMarkersReachEveryStage() {
    Matrix rows =
        Matrix.sparse(
            new int[] {0, 3, 5}, new int[] {0, 2, 3, 2, 3}, new double[] {1, 3, 1, -9, 1});
    double[] out = new double[2];

    try (Scorer scorer = Scorer.builder(forest.withMissingValue(-9)).build()) {
      scorer.predict(rows, out);
    }
    assertThat(out).containsExactly(6, NAN);
  }

  @Test
  void warmingUpIsNotStoppedByTheChecks() {
    try (LiveScorer live = LiveScorer.builder().build(Forest.load(bytesOf(forest)))) {
      assertThat(live.predictOne(new float[] {0, 1, 3, 1})).isEqualTo(3);
    }
  }

  @Test
  void warmCallsAllocateNothing() {
    double[] rows = new SplittableRandom(1).doubles(4 * 300, 1, 2).toArray();
    double[] out = new double[300];

    try (Scorer scorer = Scorer.builder(forest).build()) {
      Allocations.assertNoneOnceWarm(
          () -> {
            scorer.predict(rows, 300, out);
            scorer.predict(rows, 1, out);
          });
    }
  }

  @Test
  void whatWouldLoseTheStagesIsRefused(@TempDir Path folder) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> forest.append(forest))
        .withMessageContaining("pipeline");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> forest.saveXgboostJson(folder.resolve("model.json")))
        .withMessageContaining("pipeline");
    try (Forest cut = forest.firstRounds(1)) {
      assertThat(score(cut, Output.PREDICTION, 1, 0, 3, 1)).containsExactly(6);
    }
  }

  private static Forest pipeline() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT64);
    Calculator math = pipeline.math;
    Expression gap = math.subtract(pipeline.number("x"), pipeline.number("y"));
    Expression z = pipeline.number("z");
    Expression w = pipeline.number("w");
    pipeline.builder.addCheck(new RowCheck(math.isMissing(z), false, 2, "is missing"));
    pipeline.builder.addCheck(
        new RowCheck(math.equal(w, math.constant(0)), true, 3, "is 0, which Check refuses"));
    Ensemble trees = pipeline.trees();
    addStump(trees, gap, 0, 1, 2);
    addStump(trees, gap, 5, 0, 0);
    return pipeline.build(List.of(math.multiply(trees.margins().getFirst(), z)));
  }
}
