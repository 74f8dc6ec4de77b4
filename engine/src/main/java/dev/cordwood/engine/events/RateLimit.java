package dev.cordwood.engine.events;

import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jfr.SettingControl;
import org.jspecify.annotations.Nullable;

/// An event's `throttle` setting, with the JDK's own values: `off`, or a rate such as `300/s`. Java
/// 21 has that setting only for the JDK's events.
///
/// It is a token bucket that holds one period's events, so a short burst is kept whole.
public final class RateLimit extends SettingControl {
  private static final String OFF = "off";
  private static final Pattern RATE =
      Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(ns|us|ms|s|m|h|d)\\s*");
  private static final Map<String, Duration> PERIODS =
      Map.of(
          "ns", Duration.ofNanos(1),
          "us", Duration.ofNanos(1000),
          "ms", Duration.ofMillis(1),
          "s", Duration.ofSeconds(1),
          "m", Duration.ofMinutes(1),
          "h", Duration.ofHours(1),
          "d", Duration.ofDays(1));
  private static final Rate DEFAULT = Rate.parse("300/s").orElseThrow();

  /// The time at which the bucket was empty, had it filled steadily since.
  private final AtomicLong emptyAt = new AtomicLong(System.nanoTime() - DEFAULT.periodNanos);

  private volatile Rate rate = DEFAULT;

  /// The recording that wants the most events decides.
  @Override
  public String combine(Set<String> values) {
    return values.stream()
        .flatMap(value -> Rate.parse(value).stream())
        .min(Comparator.comparingLong(Rate::nanosApart))
        .orElse(DEFAULT)
        .text;
  }

  @Override
  public void setValue(@Nullable String value) {
    Rate wanted = Optional.ofNullable(value).flatMap(Rate::parse).orElse(DEFAULT);
    emptyAt.set(System.nanoTime() - wanted.periodNanos);
    rate = wanted;
  }

  @Override
  public String getValue() {
    return rate.text;
  }

  boolean admit() {
    Rate current = rate;
    while (current.nanosApart > 0) {
      long before = emptyAt.get();
      long now = System.nanoTime();
      long saved = Math.min(now - before, current.periodNanos);
      if (saved < current.nanosApart) {
        return false;
      }
      if (emptyAt.compareAndSet(before, now - saved + current.nanosApart)) {
        break;
      }
    }
    return true;
  }

  private record Rate(String text, long periodNanos, long nanosApart) {
    static Optional<Rate> parse(String text) {
      if (text.equals(OFF)) {
        return Optional.of(new Rate(text, 0, 0));
      }
      Matcher parts = RATE.matcher(text);
      if (!parts.matches()) {
        return Optional.empty();
      }
      long count = Long.parseLong(parts.group(1));
      long period = PERIODS.getOrDefault(parts.group(2), Duration.ZERO).toNanos();
      return Optional.of(new Rate(text, period, count == 0 ? Long.MAX_VALUE : period / count));
    }
  }
}
