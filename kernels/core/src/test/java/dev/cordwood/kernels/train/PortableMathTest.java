package dev.cordwood.kernels.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PortableMathTest {
  @Test
  void itIsCloseToTheJdks() {
    new SplittableRandom(1)
        .doubles(100_000, -700, 700)
        .forEach(
            x -> {
              assertThat(PortableMath.exp(x) / Math.exp(x)).isCloseTo(1, within(1e-9));
              assertThat(PortableMath.log(Math.exp(x)) / x).isCloseTo(1, within(1e-9));
            });
  }
}
