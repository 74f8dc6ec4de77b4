package dev.cordwood.engine.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalTest {
  @ParameterizedTest
  @CsvSource({"IDENTITY, -1.5, 2.5", "EXP, 0, 2.5", "SOFTPLUS, 0, 2.5", "SIGMOID, 0, 1"})
  void itStaysInTheRangeOfTheLink(Link link, double lower, double upper) {
    assertThat(Interval.lowerEnd(0.5, 2, link)).isEqualTo(lower);
    assertThat(Interval.upperEnd(0.5, 2, link)).isEqualTo(upper);
  }
}
