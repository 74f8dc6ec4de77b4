package dev.cordwood.learners.normalize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.DataException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class L2Test {
  @Test
  void aTriangleGivesItsRoundedRatios() {
    double[] sides = {3, -4};
    assertThat(L2.normalize(sides)).containsExactly(0.6, -0.8);
    assertThat(sides).containsExactly(3, -4);
    assertThat(L2.normalize(new float[] {3, -4})).containsExactly(0.6f, -0.8f);
  }

  @ParameterizedTest
  @ValueSource(doubles = {49, -0.1, Double.MAX_VALUE, -Double.MIN_VALUE, 1e-160, 1e160})
  void oneValueBecomesItsSign(double value) {
    assertThat(L2.normalize(new double[] {value})).containsExactly(Math.signum(value));
  }

  @ParameterizedTest
  @ValueSource(floats = {49, -0.1f, Float.MAX_VALUE, -Float.MIN_VALUE})
  void andSoDoesOneFloat(float value) {
    assertThat(L2.normalize(new float[] {value})).containsExactly(Math.signum(value));
  }

  @Test
  void scaleChangesNothingEvenWhereSquaresOverflowOrUnderflow() {
    double[] doubles = new double[37];
    float[] floats = new float[37];
    for (int exponent = -1074; exponent <= 1021; exponent++) {
      doubles[2] = Math.scalb(3.0, exponent);
      doubles[35] = Math.scalb(4.0, exponent);
      assertThat(L2.normalize(doubles)).containsOnly(0, 0.6, 0.8);
    }
    for (int exponent = -149; exponent <= 125; exponent++) {
      floats[2] = Math.scalb(3f, exponent);
      floats[35] = Math.scalb(4f, exponent);
      assertThat(L2.normalize(floats)).containsOnly(0, 0.6f, 0.8f);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void aRowWithoutADirectionGivesZerosAndSparesTheOthers(double bad) {
    double[] rows = {3, 4, 1, bad, 0, 0, 0, -2};
    float[] floats = {3, 4, 1, (float) bad, 0, 0, 0, -2};
    L2.normalizeRows(rows, 2);
    L2.normalizeRows(floats, 2);
    assertThat(rows).containsExactly(0.6, 0.8, 0, 0, 0, 0, 0, -1);
    assertThat(floats).containsExactly(0.6f, 0.8f, 0, 0, 0, 0, 0, -1);
  }

  @Test
  void emptyStaysEmptyAndBrokenRowsAreRefused() {
    assertThat(L2.normalize(new double[0])).isEmpty();
    assertThat(L2.normalize(new float[0])).isEmpty();
    assertThatThrownBy(() -> L2.normalizeRows(new double[5], 2))
        .isInstanceOf(DataException.class)
        .hasMessage("5 values do not make rows of 2");
    assertThatThrownBy(() -> L2.normalizeRows(new float[4], 0)).isInstanceOf(DataException.class);
  }

  @Test
  void publicRowsGetUnitLength() {
    List<double[]> rows = PublicTable.read("higgs_7000.csv").completeRows(1, 29);
    assertThat(rows).hasSize(7000);
    for (double[] row : rows) {
      assertThat(Arrays.stream(L2.normalize(row)).map(x -> x * x).sum())
          .isCloseTo(1, within(1e-15));
    }
  }
}
