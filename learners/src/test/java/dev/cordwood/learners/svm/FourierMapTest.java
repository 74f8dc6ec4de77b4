package dev.cordwood.learners.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FourierMapTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 2, 4, 10})
  void productsEstimateTheGaussianKernel(double distance) {
    int components = 40_000;
    double[] mapped =
        FourierMap.draw(2, components, 2, random)
            .map(new double[] {0.3, -1, 0.3 + 0.6 * distance, -1 + 0.8 * distance});
    double product =
        IntStream.range(0, components).mapToDouble(i -> mapped[i] * mapped[components + i]).sum();
    // Four standard errors.
    assertThat(product).isCloseTo(Math.exp(-distance * distance / 8), within(0.02));
  }

  @Test
  void theBandwidthIsTheUpperMedianDistance() {
    // The distances are 1, 2, 3, 4, 6 and 7.
    assertThat(Bandwidth.median(new double[] {0, 1, 3, 7}, 1, random)).isEqualTo(4);
    assertThat(Bandwidth.median(new double[] {0, 0, 3, 4}, 2, random)).isEqualTo(5);
    assertThat(Bandwidth.median(new double[] {3, 4}, 2, random)).isEqualTo(1);
    assertThat(Bandwidth.median(new double[] {5, 5, 5}, 1, random)).isEqualTo(1e-6);
  }

  @Test
  void manyEqualRowsDoNotCollapseTheBandwidth() {
    assertThat(Bandwidth.median(new double[] {0, 0, 0, 0, 0, 0, 2}, 1, random)).isEqualTo(2);
  }
}
