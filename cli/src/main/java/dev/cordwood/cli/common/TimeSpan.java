package dev.cordwood.cli.common;

import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the value of an option that takes a length of time.
public final class TimeSpan {
  private static final Pattern TIME = Pattern.compile("\\+?(\\d{1,10}(?:\\.\\d+)?)([smh]?)");
  private static final Map<String, Integer> SECONDS = Map.of("m", 60, "h", 3600);

  private TimeSpan() {}

  /// A bare number is seconds.
  public static Duration parse(String option, String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw Failure.wrongCall(option + " takes a time such as 90s, 10m or 2h, not '" + text + "'");
    }
    double seconds = Double.parseDouble(time.group(1)) * SECONDS.getOrDefault(time.group(2), 1);
    return Duration.ofMillis(Math.round(1000 * seconds));
  }
}
