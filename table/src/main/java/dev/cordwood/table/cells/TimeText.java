package dev.cordwood.table.cells;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// An ISO 8601 date, time or both. Keeping the second apart leaves room for a leap second.
///
/// @param minute since 1970 in UTC, or since midnight for a time without a date
/// @param fraction every digit of the second's fraction
public record TimeText(long minute, int second, String fraction, boolean dated, boolean zoned) {
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d|60)(?:[.,](?<fraction>\\d++))?)?"
          + "(?<zone> ?(?:[Zz]|UTC|(?<sign>[+-])(?<hours>[01]\\d)(?::?(?<minutes>[0-5]\\d))?)"
          + "(?:\\[[\\w/+:-]++])?)?";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);
  private static final Pattern DATE =
      Pattern.compile(
          "(?<year>\\d{4})([-/])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)(?:[Tt ]" + CLOCK + ")?");

  private static final int DAY_MINUTES = 24 * 60;

  /// What a trimmed cell says, or null if it is no date or time.
  public static @Nullable TimeText of(String cell) {
    boolean dated = cell.length() > 4 && (cell.charAt(4) == '-' || cell.charAt(4) == '/');
    if (!dated && cell.indexOf(':') < 0) {
      return null;
    }
    Matcher time = (dated ? DATE : TIME_OF_DAY).matcher(cell);
    if (!time.matches()) {
      return null;
    }
    long minute = 60L * number(time, "hour") + number(time, "minute");
    int second = number(time, "second");
    if (minute > DAY_MINUTES || (minute == DAY_MINUTES && second > 0)) {
      return null;
    }
    if (dated) {
      try {
        LocalDate day =
            LocalDate.of(number(time, "year"), number(time, "month"), number(time, "day"));
        minute += DAY_MINUTES * day.toEpochDay();
      } catch (DateTimeException e) {
        return null;
      }
    }
    int offset = 60 * number(time, "hours") + number(time, "minutes");
    String fraction = time.group("fraction");
    return new TimeText(
        "-".equals(time.group("sign")) ? minute + offset : minute - offset,
        second,
        fraction == null ? "" : fraction,
        dated,
        time.start("zone") >= 0);
  }

  /// The number that stands for an instant in every format. Dates have the same unit as timestamps,
  /// because writers turn either into the other.
  public static double seconds(long epochSecond, int nanos) {
    return (double) epochSecond + nanos / 1e9;
  }

  /// 0 for a part that is left out.
  private static int number(Matcher time, String part) {
    String digits = time.group(part);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
