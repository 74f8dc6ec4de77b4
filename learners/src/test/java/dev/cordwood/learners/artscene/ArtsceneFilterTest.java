package dev.cordwood.learners.artscene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArtsceneFilterTest {
  private static final List<String> NAMES = ArtsceneFilter.schema().featureNames();

  /// The reference values are four unit steps of the equation whose state of rest the filter gives.
  @ParameterizedTest
  @CsvSource({"3, -0.229173", "4, 7.519640"})
  void theSurroundIsThatOfTheReferenceValues(int column, double afterFourSteps) {
    double[] grey = new double[64];
    Arrays.setAll(grey, at -> at % 8 < 4 ? 0 : 1);
    double input = grey[3 * 8 + column];
    double rest = Scale.ALL.getFirst().contrast(grey, 8)[3 * 8 + column];
    double surround = (input - rest * (1 + input)) / (1 + rest);
    double x = input;
    for (int step = 0; step < 4; step++) {
      x = (1 - x) * input - (1 + x) * surround;
    }
    assertThat(x).isCloseTo(afterFourSteps, within(5e-7));
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "19, 6", "7, 14"})
  void everyFeatureFollowsTheFormulas(int width, int height) {
    double[] pixels = new Random(1).doubles(3L * width * height).toArray();
    assertThat(ArtsceneFilter.features(pixels, width, height))
        .hasSameSizeAs(NAMES)
        .containsExactly(new PlainArtscene(pixels, width, height).features(), within(1e-13));
  }

  @ParameterizedTest
  @CsvSource({"vertical, 0, 1", "rising, 1, 1", "horizontal, 1, 0", "falling, 1, -1"})
  void stripesExciteTheOrientationOfTheirName(String orientation, int down, int right) {
    double[] pixels = new double[3 * 32 * 32];
    Arrays.setAll(pixels, at -> Math.floorMod(at / 96 * down + at / 3 % 32 * right, 8) < 4 ? 0 : 1);
    double[] features = ArtsceneFilter.features(pixels, 32, 32);
    assertThat(
            Stream.of("vertical", "rising", "horizontal", "falling")
                .max(
                    Comparator.comparingDouble(
                        name -> features[NAMES.indexOf("r2c2_scale2_" + name)])))
        .contains(orientation);
    assertThat(Arrays.stream(features)).allMatch(value -> Math.abs(value) <= 1);
  }

  @Test
  void aPlainColourIsTheSameInPatchesOfAnySize() {
    double[] pixels = new double[3 * 5 * 7];
    Arrays.setAll(pixels, at -> at % 3 * 0.5);
    double[] features = ArtsceneFilter.features(pixels, 5, 7);
    for (String name : List.of("r1c1_", "r4c4_")) {
      assertThat(Stream.of("red", "green", "blue").map(c -> features[NAMES.indexOf(name + c)]))
          .containsExactly(0.0, 0.5, 1.0);
    }
  }

  @Test
  void badImagesAreRefused() {
    double[] pixels = new double[48];
    assertThatThrownBy(() -> ArtsceneFilter.features(pixels, 8, 2)).hasMessageContaining("4 by 4");
    assertThatThrownBy(() -> ArtsceneFilter.features(pixels, 4, 5))
        .hasMessageContaining("48 values");
    for (double bad : new double[] {255, -1, Double.NaN}) {
      pixels[19] = bad;
      assertThatThrownBy(() -> ArtsceneFilter.features(pixels, 4, 4))
          .isInstanceOf(DataException.class)
          .hasMessageContaining("green in row 2, column 3 is " + bad);
    }
  }
}
