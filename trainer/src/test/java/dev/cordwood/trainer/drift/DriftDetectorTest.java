package dev.cordwood.trainer.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DriftDetectorTest {
  static Stream<DriftDetector> detectors() {
    return Stream.of(new Adwin(), new PageHinkley());
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void isQuietWhileTheMeanHoldsAndThenSaysWhichWayItWent(DriftDetector detector) {
    SplittableRandom random = new SplittableRandom(1);
    assertThat(feed(detector, random, 0.1, 10_000)).isEmpty();
    assertThat(detector.mean()).isCloseTo(0.1, within(0.01));
    assertThat(feed(detector, random, 0.6, 300)).containsOnly(DriftDetector.Change.RISE);
    assertThat(feed(detector, random, 0.6, 3000)).doesNotContain(DriftDetector.Change.FALL);
    assertThat(detector.mean()).isCloseTo(0.6, within(0.03));
    assertThat(feed(detector, random, 0.1, 300)).containsOnly(DriftDetector.Change.FALL);
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void goesOnExactlyAfterBeingSaved(DriftDetector detector) {
    feed(detector, new SplittableRandom(2), 0.2, 1001);
    DriftDetector copy = DriftDetector.fromBytes(detector.toBytes());
    assertThat(feed(copy, new SplittableRandom(3), 0.7, 999))
        .isNotEmpty()
        .isEqualTo(feed(detector, new SplittableRandom(3), 0.7, 999));
    assertThat(copy.toBytes()).isEqualTo(detector.toBytes());
    assertThat(detector.fresh().count()).isZero();
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void refusesWhatIsNoNumber(DriftDetector detector) {
    byte[] before = detector.toBytes();
    assertThatThrownBy(() -> detector.add(Double.NaN))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("NaN");
    assertThat(detector.toBytes()).isEqualTo(before);
  }

  @Test
  void adwinKeepsTheExactMomentsOfItsWindowInLittleMemory() {
    double[] values = new SplittableRandom(4).doubles(200_000).toArray();
    Adwin adwin = new Adwin(1e-9);
    Arrays.stream(values).forEach(adwin::add);
    double mean = Arrays.stream(values).average().orElseThrow();
    assertThat(adwin.count()).isEqualTo(values.length);
    assertThat(adwin.mean()).isCloseTo(mean, within(1e-12));
    assertThat(adwin.variance())
        .isCloseTo(
            Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow(),
            within(1e-12));
    assertThat(adwin.toBytes()).hasSizeLessThan(2000);
  }

  private static List<DriftDetector.Change> feed(
      DriftDetector detector, SplittableRandom random, double rate, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> detector.add(random.nextDouble() < rate ? 1 : 0))
        .filter(change -> change != DriftDetector.Change.NONE)
        .toList();
  }
}
