package dev.cordwood.learners.art2a;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.learners.art.PublicRows;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Art2aReferenceTest {
  private static Art2aResult iris(double vigilance) {
    PublicRows iris = PublicRows.iris();
    Art2aResult result =
        Art2aTrainer.builder()
            .vigilance(vigilance)
            .maxClusters(150)
            .maxEpochs(100)
            .build()
            .train(iris.values, iris.schema());
    assertThat(result.epochCount()).isEqualTo(2);
    assertThat(result.hasConverged()).isTrue();
    return result;
  }

  private static int[] sizes(Art2aResult result) {
    return IntStream.range(0, result.clusterCount()).map(result::size).toArray();
  }

  @Test
  void findsTenCloudsAtRightAngles() {
    SplittableRandom random = new SplittableRandom(1);
    double[] rows = new double[10 * 10_000];
    Arrays.setAll(rows, at -> (at % 10 == at / 10_000 ? 1 : 0) + 0.01 * random.nextGaussian());
    Art2aResult result =
        Art2aTrainer.builder()
            .vigilance(0.1)
            .maxClusters(100)
            .maxEpochs(100)
            .build()
            .train(rows, Schema.of(10));
    assertThat(sizes(result)).hasSize(10).containsOnly(1000);
    assertThat(result.hasOverflowed()).isFalse();
    for (int cluster = 0; cluster < 10; cluster++) {
      for (int other = 0; other < 10; other++) {
        assertThat(result.angle(cluster, other))
            .isCloseTo(cluster == other ? 0 : 90, within(0.001));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.5, 0.7})
  void findsThreeClustersOfIris(double vigilance) {
    Art2aResult result = iris(vigilance);
    assertThat(sizes(result)).containsExactly(75, 50, 25);
    assertThat(result.representatives()).containsExactly(149, 0, 56);
  }

  @Test
  void findsMoreAtAHigherVigilance() {
    Art2aResult result = iris(0.9);
    assertThat(sizes(result)).containsExactly(59, 36, 45, 4, 3, 1, 1, 1);
    assertThat(result.angle(0, 1)).isCloseTo(31.8362, within(0.00005));
    assertThat(iris(0.99).clusterCount()).isEqualTo(11);
  }
}
