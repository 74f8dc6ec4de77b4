package dev.cordwood.data.chart;

import static java.time.ZoneOffset.UTC;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/// An axis over seconds since 1970, with ticks at round dates or times in UTC.
final class DateAxis {
  private static final int MAX_STEPS = 7;
  private static final int DAY = 86_400;

  /// Some 8,000 years, beyond which a value is no date.
  private static final double MAX_SECONDS = 2.5e11;

  private record Step(int count, ChronoUnit unit, String pattern) {
    double seconds() {
      return (double) count * unit.getDuration().toSeconds();
    }

    /// The last tick that is no later than a time.
    LocalDateTime floor(long second) {
      LocalDateTime day = LocalDateTime.ofEpochSecond(second, 0, UTC).truncatedTo(ChronoUnit.DAYS);
      return switch (unit) {
        case YEARS -> day.withDayOfYear(1).minusYears(Math.floorMod(day.getYear(), count));
        case MONTHS -> day.withDayOfMonth(1).minusMonths((day.getMonthValue() - 1) % count);
        default ->
            LocalDateTime.ofEpochSecond(second - Math.floorMod(second, (long) seconds()), 0, UTC);
      };
    }
  }

  private static final List<Step> STEPS =
      Stream.of(
              steps(ChronoUnit.SECONDS, "HH:mm:ss", 1, 5, 15, 30),
              steps(ChronoUnit.MINUTES, "HH:mm", 1, 5, 15, 30),
              steps(ChronoUnit.HOURS, "MM-dd HH:mm", 1, 3, 6, 12),
              steps(ChronoUnit.DAYS, "uuuu-MM-dd", 1, 2, 7, 14),
              steps(ChronoUnit.MONTHS, "uuuu-MM", 1, 2, 3, 6),
              steps(ChronoUnit.YEARS, "uuuu", 1, 2, 5, 10, 20, 50, 100, 500, 5000))
          .flatMap(List::stream)
          .toList();

  private DateAxis() {}

  static Axis between(String name, double first, double last) {
    if (Math.max(Math.abs(first), Math.abs(last)) > MAX_SECONDS) {
      return Axis.around(name, DoubleStream.of(first, last));
    }
    double room = last - first < 1 ? 3 * DAY : 0;
    double low = Math.floor(first - room);
    double high = Math.ceil(last + room);
    Step step =
        STEPS.stream()
            .filter(each -> each.seconds() * MAX_STEPS >= high - low)
            .findFirst()
            .orElseThrow();
    DateTimeFormatter format = DateTimeFormatter.ofPattern(step.pattern, Locale.ROOT);
    List<Axis.Tick> ticks =
        Stream.iterate(step.floor((long) low), time -> time.plus(step.count, step.unit))
            .map(time -> new Axis.Tick((double) time.toEpochSecond(UTC), format.format(time)))
            .dropWhile(tick -> tick.value() < low)
            .takeWhile(tick -> tick.value() <= high)
            .toList();
    // The ticks of times leave out the year, or the whole date.
    String from =
        ", from " + LocalDateTime.ofEpochSecond((long) low, 0, UTC).toLocalDate() + " UTC";
    return new Axis(step.seconds() < DAY ? name + from : name, low, high, ticks);
  }

  private static List<Step> steps(ChronoUnit unit, String pattern, Integer... counts) {
    return Stream.of(counts).map(count -> new Step(count, unit, pattern)).toList();
  }
}
