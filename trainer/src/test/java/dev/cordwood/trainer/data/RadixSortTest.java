package dev.cordwood.trainer.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RadixSortTest {
  @Test
  void itAgreesWithTheLibrary() {
    SplittableRandom random = new SplittableRandom(1);
    for (double[] values :
        List.of(
            new double[0],
            new double[] {0, -0.0, Double.NaN},
            new double[] {
              Double.POSITIVE_INFINITY, -Double.MIN_VALUE, 2, Double.NEGATIVE_INFINITY, -0.0
            },
            random.longs(3000).mapToDouble(Double::longBitsToDouble).toArray(),
            random.doubles(3000, -9, 9).map(value -> (float) value).toArray(),
            random.ints(3000, -40, 40).asDoubleStream().toArray())) {
      assertThat(RadixSort.numbersOf(values))
          .isEqualTo(
              Arrays.stream(values)
                  .filter(value -> !Double.isNaN(value))
                  .map(value -> value + 0.0)
                  .sorted()
                  .toArray());
    }
  }
}
