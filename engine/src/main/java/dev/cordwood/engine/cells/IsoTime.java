package dev.cordwood.engine.cells;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads an ISO 8601 date or timestamp, as writers bend it: with a space for the `T`, with slashes,
/// or with numbers that are not padded.
final class IsoTime {
  private static final Pattern STAMP =
      Pattern.compile(
          "(\\d{4})([-/])(\\d\\d?)\\2(\\d\\d?)"
              + "(?:[Tt ](\\d\\d?):([0-5]\\d)(?::([0-5]\\d|60)(?:[.,](\\d{1,9})\\d*+)?)?"
              + "(?: ?(?:[Zz]|UTC|([+-][01]\\d)(?::?([0-5]\\d))?)(?:\\[[\\w/+:-]++])?)?)?");
  private static final int YEAR = 1;
  private static final int MONTH = 3;
  private static final int DAY = 4;
  private static final int HOUR = 5;
  private static final int MINUTE = 6;
  private static final int SECOND = 7;
  private static final int FRACTION = 8;
  private static final int ZONE_HOURS = 9;
  private static final int ZONE_MINUTES = 10;
  private static final int DAY_SECONDS = 24 * 60 * 60;

  private IsoTime() {}

  /// Its seconds since 1970-01-01 UTC; NaN if a trimmed cell is none.
  static double seconds(String cell) {
    Matcher stamp = STAMP.matcher(cell);
    if (!stamp.matches()) {
      return Double.NaN;
    }
    long day;
    try {
      day = LocalDate.of(part(stamp, YEAR), part(stamp, MONTH), part(stamp, DAY)).toEpochDay();
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
    int clock = (60 * part(stamp, HOUR) + part(stamp, MINUTE)) * 60 + part(stamp, SECOND);
    if (clock > DAY_SECONDS) {
      return Double.NaN;
    }
    int offset = (60 * Math.abs(part(stamp, ZONE_HOURS)) + part(stamp, ZONE_MINUTES)) * 60;
    boolean isWest = offset > 0 && stamp.group(ZONE_HOURS).startsWith("-");
    String fraction = stamp.group(FRACTION);
    double seconds = (double) (day * DAY_SECONDS + clock + (isWest ? offset : -offset));
    return fraction == null ? seconds : seconds + Double.parseDouble("." + fraction);
  }

  /// 0 for a part that is left out.
  private static int part(Matcher stamp, int group) {
    String digits = stamp.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
