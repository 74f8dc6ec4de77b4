package dev.cordwood.table.sort;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Writes ISO 8601 dates and times as sort keys: the minute in UTC, the second, and every digit of
/// its fraction. Keeping the second apart leaves room for a leap second.
final class TimeKeys {
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d|60)(?:[.,](?<fraction>\\d++))?)?"
          + "(?<zone> ?(?:[Zz]|UTC|(?<sign>[+-])(?<hours>[01]\\d)(?::?(?<minutes>[0-5]\\d))?)"
          + "(?:\\[[\\w/+:-]++])?)?";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);
  private static final Pattern DATE =
      Pattern.compile(
          "(?<year>\\d{4})([-/])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)(?:[Tt ]" + CLOCK + ")?");

  private static final int DAY_MINUTES = 24 * 60;
  private static final int MINUTE_BYTES = 5;

  private TimeKeys() {}

  /// Writes a trimmed cell and returns its kind, or null if it is no date or time.
  static @Nullable CellKind write(String cell, KeyBytes key) {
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
    key.add(dated ? KeyBytes.Rank.DATE : KeyBytes.Rank.TIME_OF_DAY);
    key.addSigned("-".equals(time.group("sign")) ? minute + offset : minute - offset, MINUTE_BYTES);
    key.add(second);
    key.addFraction(cell, time.start("fraction"), time.end("fraction"));
    if (!dated) {
      return CellKind.TIME_OF_DAY;
    }
    return time.start("zone") < 0 ? CellKind.LOCAL_DATE : CellKind.ZONED_DATE;
  }

  /// 0 for a part that is left out.
  private static int number(Matcher time, String part) {
    String digits = time.group(part);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
