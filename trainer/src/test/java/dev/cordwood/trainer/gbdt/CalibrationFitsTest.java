package dev.cordwood.trainer.gbdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.model.ClassScores;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Stages;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/// The expected values are those of scikit-learn 1.9.
class CalibrationFitsTest {
  private static final double[] SCORES = {-2, -1.5, -1, -1, 0, 0.5, 1, 1.5, 2, 3};
  private static final double[] TARGETS = {0, 0, 1, 0, 0, 1, 0, 1, 1, 1};

  @Test
  void theSigmoidIsPlatts() {
    PlattScaling.Line line = sigmoid(SCORES);
    assertThat(line.slope()).isCloseTo(0.6447956, within(1e-5));
    assertThat(line.intercepts()[1]).isCloseTo(-0.1473780, within(1e-5));
  }

  @Test
  void scoresThatPointTheWrongWayAreNotReversed() {
    PlattScaling.Line line = sigmoid(Arrays.stream(SCORES).map(score -> -score).toArray());
    assertThat(line.slope()).isZero();
    assertThat(line.intercepts()[1]).isCloseTo(0, within(1e-6));
  }

  @Test
  void theIsotonicCurvePoolsTiesAndIsLinearBetweenPools() {
    double[] weights = {1, 1, 1, 2, 1, 3, 1, 1, 1, 1};
    Stages stages =
        ClassScores.MARGINS.calibrated(
            List.of(IsotonicRegression.fit(SCORES, TARGETS, weights)), Link.SIGMOID);
    double[] logits =
        ClassScores.apply(stages, new float[] {-9, -1, -0.5f, 0.25f, 0.75f, 1.1f, 9}, 1);
    // scikit-learn has 0 and 1 at the ends, and so 0.8 for the last but one.
    assertThat(Arrays.stream(logits).map(logit -> 1 / (1 + Math.exp(-logit))).toArray())
        .containsExactly(
            new double[] {1 / 12.0, 0.25, 0.25, 0.5, 0.75, 0.75 + 0.2 / 6, 11 / 12.0},
            within(1e-6));
  }

  private static PlattScaling.Line sigmoid(double[] scores) {
    double[] pairs = new double[2 * scores.length];
    double[] sides = new double[pairs.length];
    for (int row = 0; row < scores.length; row++) {
      pairs[2 * row + 1] = scores[row];
      sides[2 * row + (int) TARGETS[row]] = 1;
    }
    return PlattScaling.fit(pairs, sides, Arrays.stream(scores).map(score -> 1).toArray());
  }
}
