package dev.cordwood.learners.art;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ArtClassifierTest {
  private static ArtClassifier line(Art.Builder builder) {
    return builder
        .ranges(FeatureRanges.of(new double[] {0}, new double[] {1}))
        .build()
        .newClassifier(Schema.of(1));
  }

  private static void feed(ArtClassifier classifier, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 200; i++) {
      double[] row = random.doubles(2, -seed, seed).toArray();
      classifier.learn(row, row[0] > 0 ? 0 : row[1] > 0 ? 1 : 4, random.nextDouble(2));
    }
  }

  private static double accuracy(ArtClassifier classifier, PublicRows rows) {
    int right = 0;
    for (int row = 0; row < rows.rowCount(); row++) {
      right += classifier.predict(rows.row(row)) == rows.classes[row] ? 1 : 0;
      classifier.learn(rows.row(row), rows.classes[row]);
    }
    return (double) right / rows.rowCount();
  }

  @Test
  void matchTrackingFindsABoxOfTheRightClassWhereFuzzyArtGivesUp() {
    double[] rows = {0.25, 0.5, 0.625, 0.46875};
    int[] classes = {0, 0, 1, 1};
    ArtClassifier tracking = line(Art.builder(ArtMethod.SFAM));
    tracking.learnAll(rows, classes, 1);
    assertThat(tracking.categories())
        .containsExactly(
            new ArtCategory(0, 2, List.of(0.25), List.of(0.5)),
            new ArtCategory(1, 2, List.of(0.46875), List.of(0.625)));
    ArtClassifier plain = line(Art.builder(ArtMethod.FUZZY_ART).vigilance(0.75));
    plain.learnAll(rows, classes, 1);
    assertThat(plain.categoryCount()).isEqualTo(3);
  }

  @Test
  void defaultArtmapChoosesByDifference() {
    // The row is 0.15 from a wide box and 0.2 from a point; the ratio still prefers the point.
    for (ArtMethod method : List.of(ArtMethod.SFAM, ArtMethod.DEFAULT_ARTMAP)) {
      ArtClassifier classifier = line(Art.builder(method).vigilance(0));
      classifier.learnAll(new double[] {0, 0.5, 0.85}, new int[] {0, 0, 1}, 1);
      assertThat(classifier.predict(new double[] {0.65}))
          .isEqualTo(method == ArtMethod.SFAM ? 1 : 0);
    }
  }

  @Test
  void equalRowsOfTwoClassesEndTheSearch() {
    ArtClassifier classifier = line(Art.builder(ArtMethod.SFAM).matchTracking(1e-300));
    classifier.learnAll(new double[] {0.5, 0.5}, new int[] {0, 1}, 1);
    assertThat(classifier.categoryCount()).isEqualTo(2);
    assertThat(classifier.predict(new double[] {0.5})).isZero();
  }

  @Test
  void aWeightIsThatManySteps() {
    ArtClassifier classifier = line(Art.builder(ArtMethod.SFAM).learningRate(0.5));
    classifier.learn(new double[] {0.5}, 1);
    classifier.learn(new double[] {0.75}, 1, 2);
    classifier.learn(new double[] {9}, 7, 0);
    assertThat(classifier.categories())
        .containsExactly(new ArtCategory(1, 3, List.of(0.5), List.of(0.6875)));
    assertThat(classifier.rowCount()).isEqualTo(2);
    assertThat(classifier.classCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void resumesAndResets(ArtMethod method, @TempDir Path folder) {
    Art art = Art.builder(method).learningRate(0.8).build();
    ArtClassifier original = art.newClassifier(Schema.of(2));
    assertThat(original.probabilities(new double[2])).containsExactly(0.5, 0.5);
    feed(original, 1);
    original.save(folder.resolve("saved"));
    ArtClassifier restored = art.newClassifier(Schema.of(2));
    restored.restore(folder.resolve("saved"));
    ArtClassifier loaded = ArtClassifier.load(folder.resolve("saved"));
    assertThat(List.of(original, restored, loaded)).allMatch(each -> each.classCount() == 5);
    List.of(original, restored, loaded).forEach(each -> feed(each, 2));
    assertThat(original.toBytes()).isEqualTo(restored.toBytes()).isEqualTo(loaded.toBytes());
    original.reset();
    assertThat(original.toBytes()).isEqualTo(art.newClassifier(Schema.of(2)).toBytes());
    assertThat(original.classCount()).isEqualTo(2);
  }

  @Test
  void refusesBadInputAndStaysAsItWas() {
    Schema schema = Schema.of(1).withClasses(List.of("no", "yes"));
    ArtClassifier classifier = Art.builder(ArtMethod.SFAM).build().newClassifier(schema);
    byte[] other = Art.builder(ArtMethod.DVFA).build().newClassifier(schema).toBytes();
    byte[] before = classifier.toBytes();
    double[] row = {1};
    assertThatThrownBy(() -> classifier.learn(row, 0.5)).hasMessageContaining("class number");
    assertThatThrownBy(() -> classifier.learn(row, 0, -1)).hasMessageContaining("weight");
    assertThatThrownBy(() -> classifier.predict(new double[2])).hasMessageContaining("2 values");
    assertThatThrownBy(() -> classifier.learnAll(new double[2], new int[] {0, 2}, 1))
        .hasMessageContaining("classes end at 1");
    assertThatThrownBy(() -> classifier.learnAll(row, new int[2], 1))
        .hasMessageContaining("2 classes for 1 rows");
    assertThatThrownBy(() -> classifier.restore(other)).hasMessageContaining("other settings");
    assertThatThrownBy(() -> ArtClusterer.fromBytes(other)).hasMessageContaining("art-classifier");
    assertThat(classifier.toBytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void needsNoRangesToLearnElectricityPrices(ArtMethod method) {
    PublicRows rows = PublicRows.read("electricity.csv.gz", 0, 6, 6).first(2000);
    Art.Builder builder = Art.builder(method);
    double found = accuracy(builder.build().newClassifier(rows.schema()), rows);
    builder.ranges(FeatureRanges.spanning(rows.values, rows.width));
    double given = accuracy(builder.build().newClassifier(rows.schema()), rows);
    // Always naming the commoner class scores 0.604.
    assertThat(found).isGreaterThan(0.7).isGreaterThanOrEqualTo(given);
  }
}
