package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SplitMeasureTest {
  private static final double[][] FOUR = {{0, 0, 10}, {5, 5, 0}, {4, 4, 4}, {8, 1, 1}};

  @Test
  void givesThePublishedGains() {
    assertThat(SplitMeasure.GINI.gain(FOUR, 0)).isCloseTo(0.26145, within(5e-6));
    assertThat(SplitMeasure.INFORMATION_GAIN.gain(FOUR, 0)).isCloseTo(0.64116649, within(5e-9));
    double[][] perfect = {{10, 0}, {0, 10}};
    assertThat(SplitMeasure.GINI.gain(perfect, 0))
        .isEqualTo(SplitMeasure.GINI.maxGain(2))
        .isEqualTo(0.5);
    assertThat(SplitMeasure.INFORMATION_GAIN.gain(perfect, 0))
        .isEqualTo(SplitMeasure.INFORMATION_GAIN.maxGain(2))
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.609524, 0.641166, 1.995237, 0.321349",
    "8, 0.512, 0.538580, 2.310308, 0.233120"
  })
  void weighsUnknownValuesIn(
      double unknown, double purity, double gain, double splitEntropy, double ratio) {
    assertThat(SplitMeasure.giniPurity(FOUR, unknown)).isCloseTo(purity, within(1e-6));
    assertThat(SplitMeasure.INFORMATION_GAIN.gain(FOUR, unknown)).isCloseTo(gain, within(1e-6));
    assertThat(SplitMeasure.GAIN_RATIO.impurity(new double[] {10, 10, 12, 10, unknown}))
        .isCloseTo(splitEntropy, within(1e-6));
    assertThat(SplitMeasure.GAIN_RATIO.gain(FOUR, unknown)).isCloseTo(ratio, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource
  void aSplitThatDividesNothingGainsNothing(SplitMeasure measure) {
    assertThat(measure.gain(new double[][] {}, 0)).isZero();
    assertThat(measure.gain(new double[][] {{0, 0}, {0, 0}}, 5)).isZero();
    assertThat(measure.gain(new double[][] {{3, 4}, {0, 0}}, 0)).isZero();
    assertThatThrownBy(() -> measure.gain(new double[][] {{1, -1}}, 0))
        .hasMessageContaining("class weight");
    assertThatThrownBy(() -> measure.gain(new double[][] {{1, 1}, {1}}, 0))
        .hasMessageContaining("same number of classes");
  }
}
