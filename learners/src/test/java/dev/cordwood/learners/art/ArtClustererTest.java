package dev.cordwood.learners.art;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArtClustererTest {
  private static final FeatureRanges UNIT = FeatureRanges.of(new double[] {0}, new double[] {1});

  static Stream<Art> settings() {
    return Stream.concat(
            Stream.of(ArtMethod.FUZZY_ART, ArtMethod.GAMMA_FUZZY_ART, ArtMethod.DVFA)
                .map(Art::builder),
            Arrays.stream(Linkage.values()).map(each -> Art.builder(ArtMethod.DDVFA).linkage(each)))
        .map(Art.Builder::build);
  }

  private static ArtClusterer line(Art.Builder builder) {
    return builder.ranges(UNIT).build().newClusterer(Schema.of(1));
  }

  @Test
  void complementCodesWithinTheRanges() {
    FeatureRanges ranges = FeatureRanges.spanning(new double[] {0, 7, -1e308, 8, 7, 1e308}, 3);
    assertThat(ranges.complementCode(new double[] {2, 7, 0}))
        .containsExactly(0.25, 0, 0.5, 0.75, 1, 0.5);
    assertThat(ranges.complementCode(new double[] {99, 8, -1e308}))
        .containsExactly(1, 0, 0, 0, 1, 1);
  }

  @Test
  void aBoxGrowsUpToWhatTheVigilanceAllows() {
    ArtClusterer clusterer = line(Art.builder(ArtMethod.FUZZY_ART).vigilance(0.75));
    assertThat(clusterer.learnAll(new double[] {0.25, 0.5, 0.625, 0.375}, 1))
        .containsExactly(0, 0, 1, 0);
    assertThat(clusterer.categories())
        .containsExactly(
            new ArtCategory(0, 3, List.of(0.25), List.of(0.5)),
            new ArtCategory(1, 1, List.of(0.625), List.of(0.625)));
    assertThat(clusterer.recognize(new double[] {1})).isEqualTo(Art.NONE);
    assertThat(clusterer.predict(new double[] {1})).isEqualTo(1);
  }

  @Test
  void aSlowBoxGoesPartOfTheWayInEachEpoch() {
    for (ArtMethod method : List.of(ArtMethod.FUZZY_ART, ArtMethod.DDVFA)) {
      ArtClusterer clusterer = line(Art.builder(method).vigilance(0.7).learningRate(0.5));
      int[] unused = clusterer.learnAll(new double[] {0.5, 0.5625}, 2);
      assertThat(clusterer.categories())
          .containsExactly(new ArtCategory(0, 4, List.of(0.5), List.of(0.546875)));
    }
  }

  @Test
  void anUncommittedBoxStartsFromAllOnes() {
    ArtClusterer clusterer =
        line(Art.builder(ArtMethod.FUZZY_ART).learningRate(0.5).uncommitted(true));
    int unused = clusterer.learn(new double[] {0.25});
    assertThat(clusterer.categories())
        .containsExactly(new ArtCategory(0, 1, List.of(0.625), List.of(0.125)));
  }

  @Test
  void otherGammasShapeTheMatch() {
    // The box is 0.5 wide, and the row 0.125 beyond it: the match is 0.5^γ* times 0.75^γ.
    for (double vigilance : new double[] {0.39, 0.4}) {
      ArtClusterer clusterer =
          line(
              Art.builder(ArtMethod.GAMMA_FUZZY_ART)
                  .gamma(2)
                  .referenceGamma(0.5)
                  .choice(1e-9)
                  .vigilance(vigilance));
      assertThat(clusterer.learnAll(new double[] {0, 0.25, 0.375, 0.5, 0.625}, 1))
          .containsExactly(0, 0, 0, 0, vigilance < 0.3977 ? 0 : 1);
    }
  }

  @Test
  void aVigilanceOf1StillKnowsItsOwnRows() {
    double[] rows = new SplittableRandom(1).doubles(37 * 50).toArray();
    ArtClusterer clusterer =
        Art.builder(ArtMethod.FUZZY_ART).vigilance(1).build().newClusterer(Schema.of(37));
    assertThat(clusterer.learnAll(rows, 2)).isEqualTo(IntStream.range(0, 50).toArray());
  }

  @Test
  void twoVigilancesFollowRingsThatBoxesCannot() {
    double[] rows = new double[2 * 400];
    for (int row = 0; row < 400; row++) {
      double radius = row % 2 == 0 ? 1 : 0.4;
      rows[2 * row] = radius * Math.cos(row * Math.PI / 200);
      rows[2 * row + 1] = radius * Math.sin(row * Math.PI / 200);
    }
    int[] rings = IntStream.range(0, 400).map(row -> row % 2).toArray();
    for (Art.Builder builder :
        List.of(
            Art.builder(ArtMethod.DVFA).vigilance(0.97).lowerVigilance(0.9),
            Art.builder(ArtMethod.DDVFA).vigilance(0.9).lowerVigilance(0.8))) {
      assertThat(builder.build().newClusterer(Schema.of(2)).learnAll(rows, 1)).isEqualTo(rings);
    }
  }

  @Test
  void boxesKeepTheirPlacesAsTheRangesWiden() {
    ArtClusterer clusterer = line(Art.builder(ArtMethod.FUZZY_ART).vigilance(0.75));
    for (double value : new double[] {0.25, 0.5, 8, -8}) {
      int unused = clusterer.learn(new double[] {value});
    }
    assertThat(clusterer.categories())
        .containsExactly(
            new ArtCategory(0, 2, List.of(0.25), List.of(0.5)),
            new ArtCategory(1, 1, List.of(8.0), List.of(8.0)),
            new ArtCategory(2, 1, List.of(-8.0), List.of(-8.0)));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aRowFarOutsideTheRangesIsNotRecognized(Art art) {
    ArtClusterer clusterer = art.newClusterer(Schema.of(1));
    assertThat(clusterer.learnAll(new double[] {0, 1}, 1)).containsExactly(0, 1);
    assertThat(clusterer.recognize(new double[] {1.01})).isEqualTo(1);
    for (double far : new double[] {50, Double.MAX_VALUE}) {
      assertThat(clusterer.recognize(new double[] {far})).isEqualTo(Art.NONE);
      assertThat(clusterer.predict(new double[] {far})).isEqualTo(1);
      assertThat(clusterer.predict(new double[] {-far})).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aSavedOneGoesOnAsTheOriginal(Art art, @TempDir Path folder) {
    SplittableRandom random = new SplittableRandom(2);
    ArtClusterer original = art.newClusterer(Schema.of(List.of("a", "b", "c")));
    ArtClusterer resumed = ArtClusterer.fromBytes(original.toBytes());
    for (int row = 0; row < 300; row++) {
      if (row == 100) {
        resumed.save(folder.resolve("saved"));
        resumed = ArtClusterer.load(folder.resolve("saved"));
      }
      double[] values = random.doubles(3, -1 - row, 1 + row).toArray();
      assertThat(resumed.learn(values)).isEqualTo(original.learn(values));
    }
    assertThat(resumed.toBytes()).isEqualTo(original.toBytes());
    assertThat(resumed.schema().featureNames()).containsExactly("a", "b", "c");
  }

  @Test
  void refusesBadRowsAndStaysAsItWas() {
    ArtClusterer clusterer = Art.builder(ArtMethod.DVFA).build().newClusterer(Schema.of(2));
    byte[] before = clusterer.toBytes();
    assertThatThrownBy(() -> clusterer.predict(new double[2]))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("learn a row first");
    assertThatThrownBy(() -> clusterer.learn(new double[3])).hasMessageContaining("3 values");
    assertThatThrownBy(() -> clusterer.learnAll(new double[0], 1)).hasMessageContaining("no rows");
    assertThatThrownBy(() -> clusterer.learnAll(new double[2], 0)).hasMessageContaining("epochs");
    assertThatThrownBy(() -> clusterer.learnAll(new double[] {1, 2, 3, Double.NaN}, 1))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("feature 1 of row 2 is NaN");
    assertThat(clusterer.toBytes()).isEqualTo(before);
  }

  @Test
  void refusesSettingsThatDoNotFit() {
    Art fuzzy = Art.builder(ArtMethod.FUZZY_ART).ranges(UNIT).build();
    assertThatThrownBy(() -> Art.builder(ArtMethod.DVFA).linkage(Linkage.MEDIAN))
        .hasMessage("DVFA has no linkage");
    assertThatThrownBy(() -> Art.builder(ArtMethod.DDVFA).vigilance(0.5).build())
        .hasMessage("the lower vigilance must be from 0 to the vigilance (0.5), not 0.7");
    assertThatThrownBy(() -> Art.builder(ArtMethod.SFAM).vigilance(Double.NaN).build())
        .hasMessageContaining("the vigilance must be from 0 to 1");
    assertThatThrownBy(() -> Art.builder(ArtMethod.SFAM).build().newClusterer(Schema.of(1)))
        .hasMessageContaining("needs classes");
    assertThatThrownBy(() -> fuzzy.newClusterer(Schema.of(2))).hasMessageContaining("1 ranges");
    assertThatThrownBy(() -> fuzzy.newClusterer(Schema.of(1).withCategories(0, List.of())))
        .hasMessageContaining("feature 0 is categorical");
    assertThatThrownBy(() -> FeatureRanges.of(new double[] {2}, new double[] {1}))
        .hasMessageContaining("2.0 to 1.0");
  }
}
