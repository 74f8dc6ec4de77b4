package dev.cordwood.learners.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnScalesTest {
  @ParameterizedTest
  @CsvSource({
    "1, 3",
    "-1.7e308, 1.7e308",
    "1e-300, 3e-300",
    "1700000000000, 1700000000002",
    "-8, -2"
  })
  void twoValuesOfAnySizeBecomeMinusOneAndOne(double low, double high) {
    double[] column = {low, high};
    assertThat(ColumnScales.of(column, 1).scale(column))
        .containsExactly(new double[] {-1, 1}, within(1e-12));
  }

  @Test
  void aConstantColumnIsAlwaysZero() {
    ColumnScales scales = ColumnScales.ofBulk(new double[] {0.1, 0, 0.1, 0, 0.1, 0}, 2);
    assertThat(scales.scale(new double[] {7e300, 5})).containsExactly(0, 0);
  }

  @Test
  void aStrayValueDoesNotFlattenItsColumn() {
    double[] column =
        IntStream.range(0, 200).mapToDouble(row -> row == 0 ? 1e12 : row % 2).toArray();
    assertThat(ColumnScales.ofBulk(column, 1).scale(new double[] {0, 1}))
        .containsExactly(new double[] {-1, 1}, within(0.02));
  }

  @Test
  void aRareIndicatorIsNotLost() {
    double[] column = IntStream.range(0, 401).mapToDouble(row -> row == 0 ? 1 : 0).toArray();
    assertThat(ColumnScales.ofBulk(column, 1).scale(new double[] {0, 1}))
        .containsExactly(new double[] {-0.05, 20}, within(1e-12));
  }
}
