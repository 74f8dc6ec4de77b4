package dev.cordwood.learners.fedart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.state.StateFormat;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The search that leaves out distant codes gives the bits of one that meets them all.
class FusionArtTest {
  private static final int CLASSES = 3;

  /// Few distinct values make ties and contradictions. Boxes are the server's inputs.
  @ParameterizedTest
  @CsvSource({
    "2, 1000000, 0,    0,    0.1,  1,   true",
    "2, 12,      0,    0,    0.1,  1,   true",
    "3, 1000000, 0.05, 0.6,  0.1,  1,   true",
    "2, 1000000, 0,    0.5,  1e-6, 0.4, true",
    "3, 64,      0,    0,    5,    1,   true",
    "9, 1000000, 0,    0.85, 0.1,  0.8, true",
    "3, 1000000, 0,    0.9,  0.1,  1,   false",
    "2, 32,      0.05, 0.9,  0.01, 0.5, false"
  })
  void theCodesAreThoseOfThePlainSearch(
      int features,
      int values,
      double largestSide,
      double vigilance,
      double choice,
      double rate,
      boolean tracking) {
    FederationSettings rules =
        new FederationSettings(vigilance, vigilance, choice, rate, tracking, 25, 0, 1);
    Random random = new Random(1);
    Codes fast = new Codes(2 * features);
    Codes plain = new Codes(2 * features);
    for (int round = 0; round < 2; round++) {
      Codes inputs = overlappingClasses(random, features, values, largestSide);
      new FusionArt(fast, inputs, rules, vigilance, CLASSES).learn();
      new PlainFusionArt(plain, inputs, rules, CLASSES).learn();
      assertThat(bytesOf(fast)).isEqualTo(bytesOf(plain));
    }
    assertThat(fast.count()).as("more than one word of the index").isGreaterThan(Long.SIZE);
  }

  private static Codes overlappingClasses(
      Random random, int features, int values, double largestSide) {
    int[] classes = random.ints(400, 0, CLASSES).toArray();
    double[] weights = new double[classes.length * 2 * features];
    for (int row = 0; row < classes.length; row++) {
      for (int feature = 0; feature < features; feature++) {
        double place = random.nextGaussian(feature % CLASSES == classes[row] ? 0.65 : 0.35, 0.15);
        double low = Math.clamp(Math.rint(place * values) / values, 0, 1);
        double high = Math.min(low + largestSide * random.nextDouble(), 1);
        weights[2 * row * features + feature] = low;
        weights[(2 * row + 1) * features + feature] = 1 - high;
      }
    }
    return new Codes(2 * features, weights, classes);
  }

  private static byte[] bytesOf(Codes codes) {
    return new StateFormat("codes", 1).write(codes::write);
  }
}
