package dev.cordwood.data.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxisTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.87986 | 0.9312  | 0.87 0.88 0.89 0.90 0.91 0.92 0.93 0.94
          0       | 1       | 0 0.2 0.4 0.6 0.8 1.0
          -3      | 250     | -50 0 50 100 150 200 250
          0       | 48000   | 0 10,000 20,000 30,000 40,000 50,000
          1e-10   | 1.1e-9  | 0 0.2e-9 0.4e-9 0.6e-9 0.8e-9 1.0e-9 1.2e-9
          -1e30   | 3e30    | -1e30 0 1e30 2e30 3e30
          7       | 7       | 6.0 6.5 7.0 7.5 8.0
          0       | 0       | -1.0 -0.5 0 0.5 1.0
          NaN     | NaN     | 0 0.2 0.4 0.6 0.8 1.0
          """)
  void ticksAreRound(double min, double max, String expected) {
    assertThat(labels(Axis.around("", DoubleStream.of(min, max)))).isEqualTo(expected);
  }

  @Test
  void anyRangeFitsItsAxisWithAFewDistinctLabels() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      double first =
          trial == 0
              ? -Double.MAX_VALUE
              : Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1074, 1024));
      double second =
          trial == 0
              ? Double.MAX_VALUE
              : first * (1 - Math.scalb(random.nextDouble(), -random.nextInt(60)));
      Axis axis = Axis.around("", DoubleStream.of(first, second));
      assertThat(axis.share(first)).isBetween(0.0, 1.0);
      assertThat(axis.share(second)).isBetween(0.0, 1.0);
      assertThat(axis.ticks())
          .hasSizeBetween(2, 9)
          .extracting(Axis.Tick::label)
          .doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 100, 0 20 40 60 80 100",
    "1, 3, 1 2 3",
    "5, 5, 4 5 6",
    "990, 1013, 990 995 1000 1005 1010"
  })
  void countsHaveWholeTicks(long first, long last, String expected) {
    assertThat(labels(Axis.ofCounts("", first, last))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "1965-03-04T00:00:00Z, 2024-01-01T00:00:00Z, 1970 1980 1990 2000 2010 2020",
    "2022-01-09T00:00:00Z, 2023-06-01T00:00:00Z, 2022-04 2022-07 2022-10 2023-01 2023-04",
    "2024-02-27T08:00:00Z, 2024-03-01T00:00:00Z, 02-27 12:00 02-28 00:00 02-28 12:00 02-29 00:00 02-29 12:00 03-01 00:00",
    "2024-02-27T08:01:00Z, 2024-02-27T09:00:00Z, 08:15 08:30 08:45 09:00",
    "1969-12-25T00:00:00Z, 1969-12-29T00:00:00Z, 1969-12-25 1969-12-26 1969-12-27 1969-12-28 1969-12-29"
  })
  void datesHaveTicksOnTheCalendar(Instant first, Instant last, String expected) {
    assertThat(
            labels(
                DateAxis.between(
                    "", (double) first.getEpochSecond(), (double) last.getEpochSecond())))
        .isEqualTo(expected);
  }

  private static String labels(Axis axis) {
    return axis.ticks().stream().map(Axis.Tick::label).collect(Collectors.joining(" "));
  }
}
