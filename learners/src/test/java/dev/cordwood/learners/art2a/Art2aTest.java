package dev.cordwood.learners.art2a;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.learners.art.Art;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Art2aTest {
  /// Rows near the first axis, one on the second, two on the third, and one without a direction.
  private static final double[] AXES = {
    1, 0.9, 0, 1, 0, 0, 1, 0.1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0.5, 0, 0, 0, 1, 0.2, 0
  };

  private static Art2aResult train(Art2aTrainer.Builder builder) {
    return builder.build().train(AXES, Schema.of(3));
  }

  @Test
  void describesItsClusters() {
    Art2aResult result = train(Art2aTrainer.builder().vigilance(0.9));
    int[] clusters = result.clusters();
    assertThat(result.clusterCount()).isEqualTo(4);
    assertThat(result.unassignedRows()).containsExactly(6);
    assertThat(result.members(clusters[1])).containsExactly(1, 2, 7);
    assertThat(result.representatives()).containsExactlyInAnyOrder(0, 1, 3, 4);
    assertThat(result.vector(clusters[4])).containsExactly(0, 0, 1);
    assertThat(result.scaledVector(clusters[0]))
        .containsExactly(new float[] {1, 0.9f, 0}, within(1e-6f));
    assertThat(result.angle(clusters[0], clusters[1]))
        .isCloseTo(Math.toDegrees(Math.atan(0.9)), within(1e-4));
    assertThatThrownBy(() -> result.vector(4)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void splitsEveryCluster() {
    RowSplit split = train(Art2aTrainer.builder().vigilance(0.9)).split(0.7);
    assertThat(split.training()).containsExactlyInAnyOrder(0, 1, 2, 3, 4);
    assertThat(split.test()).containsExactlyInAnyOrder(5, 7);
    assertThat(
            Art2aTrainer.builder()
                .build()
                .train(new double[] {0, 1, 1, 0}, Schema.of(2))
                .split(0.1))
        .matches(singles -> singles.training().size() == 2 && singles.test().isEmpty());
  }

  @Test
  void trainsOnTheNearestRowsAndRoundsInDecimal() {
    double[] rows = new double[2 * 101];
    Arrays.setAll(rows, at -> at < 2 ? 0 : at % 2 == 0 ? 1000 : 1000 + at);
    Art2aResult result = Art2aTrainer.builder().build().train(rows, Schema.of(2));
    int[] ranked = result.membersByNearness(0);
    assertThat(ranked).hasSize(100).isNotEqualTo(result.members(0));
    assertThat(result.split(0.29).training())
        .isEqualTo(Arrays.stream(ranked).limit(29).boxed().toList());
  }

  @Test
  void afterAnOverflowEveryRowIsInItsNearestCluster() {
    double[] rows = new SplittableRandom(1).doubles(6 * 300).toArray();
    Art2aResult result =
        Art2aTrainer.builder().vigilance(0.9).maxClusters(5).build().train(rows, Schema.of(6));
    assertThat(result.hasOverflowed()).isTrue();
    assertThat(result.clusterCount()).isEqualTo(5);
    assertThat(result.clusters())
        .isEqualTo(
            IntStream.range(0, 300)
                .map(row -> result.predict(Arrays.copyOfRange(rows, 6 * row, 6 * row + 6)))
                .toArray());
  }

  @Test
  void dropsTheClustersThatLoseTheirRows() {
    double[] rows = new SplittableRandom(3).doubles(8 * 300).toArray();
    for (int epochs = 1; epochs <= 6; epochs++) {
      Art2aResult result =
          Art2aTrainer.builder()
              .learningRate(0.5)
              .maxEpochs(epochs)
              .build()
              .train(rows, Schema.of(8));
      assertThat(IntStream.range(0, result.clusterCount()).map(result::size))
          .allMatch(size -> size > 0);
      assertThat(result.unassignedRows()).isEmpty();
    }
  }

  @Test
  void reportsConvergenceInTheLastEpochToo() {
    assertThat(train(Art2aTrainer.builder().vigilance(0.9).maxEpochs(1)).hasConverged()).isFalse();
    assertThat(train(Art2aTrainer.builder().vigilance(0.9).maxEpochs(2)).hasConverged()).isTrue();
  }

  @Test
  void tellsApartValuesThatFloat32DoesNot() {
    double[] rows = Arrays.stream(AXES).map(value -> 1.7e9 + value).toArray();
    assertThat(Art2aTrainer.builder().build().train(rows, Schema.of(3)).clusters())
        .isEqualTo(train(Art2aTrainer.builder()).clusters());
  }

  @Test
  void aSavedResultAssignsNewRows(@TempDir Path folder) {
    Art2aResult result = train(Art2aTrainer.builder().vigilance(0.9));
    result.save(folder.resolve("saved"));
    Art2aResult loaded = Art2aResult.load(folder.resolve("saved"));
    assertThat(loaded.toBytes()).isEqualTo(result.toBytes());
    assertThat(loaded.split(0.5)).isEqualTo(result.split(0.5));
    assertThat(loaded.recognize(new double[] {0, 0, 1e300})).isEqualTo(result.clusters()[4]);
    assertThat(loaded.recognize(new double[] {0, 0.9, 1})).isEqualTo(Art.NONE);
    assertThat(loaded.predict(new double[] {0, 0.9, 1})).isEqualTo(result.clusters()[4]);
    assertThat(loaded.predict(new double[3])).isEqualTo(Art.NONE);
  }

  @Test
  void refusesWhatItCannotCluster() {
    Art2aTrainer art = Art2aTrainer.builder().build();
    assertThatThrownBy(() -> art.train(AXES, Schema.of(1))).hasMessageContaining("two features");
    assertThatThrownBy(() -> art.train(AXES, Schema.of(5))).hasMessageContaining("rows of 5");
    assertThatThrownBy(() -> art.train(new double[0], Schema.of(2)))
        .hasMessageContaining("no rows");
    assertThatThrownBy(() -> art.train(new double[4], Schema.of(2))).hasMessageContaining("differ");
    assertThatThrownBy(() -> art.train(new double[] {1, Double.NaN}, Schema.of(2)))
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> train(Art2aTrainer.builder()).predict(new double[2]))
        .hasMessageContaining("2 values");
    assertThatThrownBy(() -> Art2aTrainer.builder().vigilance(1)).hasMessageContaining("below 1");
  }
}
