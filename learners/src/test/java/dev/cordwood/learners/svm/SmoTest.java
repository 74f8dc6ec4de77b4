package dev.cordwood.learners.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmoTest {
  private static final int ROWS = 300;
  private static final int WIDTH = 12;
  private static final double TOLERANCE = 1e-6;

  private final SplittableRandom random = new SplittableRandom(3);

  @Test
  void findsTheWidestMarginOnALine() {
    // The boundary lies halfway between 1 and 3, and 7 is no support vector.
    Smo smo =
        new Smo(
            new double[] {1, 3, 7},
            new boolean[] {false, true, true},
            new double[] {9, 9, 9},
            random);
    smo.solve(1e-12, 200);
    assertThat(smo.multipliers).containsExactly(new double[] {-0.5, 0.5, 0}, within(1e-11));
    assertThat(smo.weights[0]).isCloseTo(1, within(1e-11));
    assertThat(smo.bias()).isCloseTo(-2, within(1e-11));
  }

  @Test
  void equalRowsOfBothClassesStopAtTheSmallerCost() {
    Smo smo =
        new Smo(new double[] {2, 2}, new boolean[] {true, false}, new double[] {3, 1}, random);
    smo.solve(TOLERANCE, 200);
    assertThat(smo.multipliers).containsExactly(1, -1);
    assertThat(smo.bias()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0", "1, 0", "1, 1.5", "50, 0.5"})
  void meetsTheKktConditionsWithoutADualityGap(double cost, double offset) {
    double[] rows = random.doubles(ROWS * WIDTH, -0.5, 0.5).toArray();
    double[] costs = random.doubles(ROWS, cost / 2, 2 * cost).toArray();
    boolean[] positive = new boolean[ROWS];
    for (int row = 0; row < ROWS; row++) {
      positive[row] = 3 * rows[row * WIDTH] + random.nextGaussian() > offset;
    }
    Smo smo = new Smo(rows, positive, costs, random);
    smo.solve(TOLERANCE, 200);
    assertThat(smo.violation()).isLessThanOrEqualTo(TOLERANCE);
    assertThat(Arrays.stream(smo.multipliers).sum()).isCloseTo(0, within(1e-11 * cost));

    // From the multipliers alone, so that drift in the solver's own weights would show.
    double[] weights = new double[WIDTH];
    IntStream.range(0, rows.length)
        .forEach(at -> weights[at % WIDTH] += smo.multipliers[at / WIDTH] * rows[at]);
    assertThat(smo.weights).containsExactly(weights, within(1e-9));
    double halfNorm = Arrays.stream(weights).map(weight -> weight * weight).sum() / 2;
    double primal = halfNorm;
    double dual = -halfNorm;
    for (int row = 0; row < ROWS; row++) {
      int start = row * WIDTH;
      int label = positive[row] ? 1 : -1;
      double alpha = label * smo.multipliers[row];
      double margin =
          label
              * (smo.bias()
                  + IntStream.range(0, WIDTH).mapToDouble(i -> weights[i] * rows[start + i]).sum());
      assertThat(alpha + 0.0).isBetween(0.0, costs[row]);
      if (alpha < costs[row]) {
        assertThat(margin).isGreaterThanOrEqualTo(1 - TOLERANCE);
      }
      if (alpha > 0) {
        assertThat(margin).isLessThanOrEqualTo(1 + TOLERANCE);
      }
      primal += costs[row] * Math.max(0, 1 - margin);
      dual += alpha;
    }
    assertThat(primal).isCloseTo(dual, within(TOLERANCE * dual));
  }
}
