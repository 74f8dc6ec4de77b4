package dev.cordwood.engine.cells;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.cells.Notation.Order;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads dates and timestamps as seconds. Other spellings than ISO 8601 are first rewritten as
/// that. It never guesses what `01/02/2024` means.
public final class DateCells {
  private static final int MONTHS_IN_YEAR = 12;
  private static final String YEAR_AND_TIME =
      "(?<year>\\d{4}|\\d\\d)(?:(?:,? ++|T)(?<time>\\d.*))?";
  private static final String MONTH = "(?<name>[A-Za-z]{3,9})\\.?";

  private static final Pattern DIGITS =
      Pattern.compile("(?<first>\\d\\d?)([-/.])(?<second>\\d\\d?)\\2" + YEAR_AND_TIME);
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)(?: (?<time>.+))?");
  private static final Pattern MONTH_OF_YEAR = Pattern.compile("(19|2\\d)\\d\\d-(0[1-9]|1[0-2])");
  private static final Pattern NAMED_MONTH_OF_YEAR =
      Pattern.compile(MONTH + "[- ](?<year>(?:19|2\\d)\\d\\d)");
  private static final List<Pattern> NAMED =
      List.of(
          Pattern.compile("(?<day>\\d\\d?)\\.?[- /]" + MONTH + ",?[- /]" + YEAR_AND_TIME),
          Pattern.compile(MONTH + " (?<day>\\d\\d?),? " + YEAR_AND_TIME));
  private static final Pattern TWELVE_HOURS =
      Pattern.compile("(1[0-2]|0?[1-9])(:[\\d:.]++)\\h?([AaPp])[Mm]");
  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" ", -1));

  private DateCells() {}

  /// The order that trimmed cells prove, as `31/01/2024` does, if they agree.
  public static Order orderShownBy(Stream<String> cells) {
    List<Order> shown =
        cells
            .map(DateCells::orderShownBy)
            .filter(order -> order != Order.UNKNOWN)
            .distinct()
            .toList();
    return shown.size() == 1 ? shown.getFirst() : Order.UNKNOWN;
  }

  private static Order orderShownBy(String cell) {
    // This is asked of every number in a sample, and few have the same mark twice.
    if (cell.indexOf('/') < 0
        && cell.indexOf('.') == cell.lastIndexOf('.')
        && cell.indexOf('-') == cell.lastIndexOf('-')) {
      return Order.UNKNOWN;
    }
    Matcher date = DIGITS.matcher(cell);
    return date.matches() && date.group("year").length() == 4 ? orderShownBy(date) : Order.UNKNOWN;
  }

  /// Null if a trimmed cell is not meant as a date.
  ///
  /// @throws UnreadableCell if it is ambiguous, or no day of the calendar
  static @Nullable CellReading read(String cell, Order order) {
    double iso = IsoTime.seconds(MONTH_OF_YEAR.matcher(cell).matches() ? cell + "-01" : cell);
    if (!Double.isNaN(iso)) {
      return new CellReading(iso, ValueFormat.DATE, kindOf(ValueFormat.DATE));
    }
    Matcher date = DIGITS.matcher(cell);
    if (date.matches()) {
      return inOrder(cell, date, order == Order.UNKNOWN ? orderShownBy(date) : order);
    }
    if (date.usePattern(YEAR_FIRST).matches()) {
      return rewritten(cell, date, date.group("month"), date.group("day"), ValueFormat.DATE);
    }
    for (Pattern named : NAMED) {
      int month = date.usePattern(named).matches() ? month(date.group("name")) : 0;
      if (month > 0) {
        return rewritten(cell, date, Integer.toString(month), date.group("day"), ValueFormat.DATE);
      }
    }
    int month = date.usePattern(NAMED_MONTH_OF_YEAR).matches() ? month(date.group("name")) : 0;
    return month > 0 ? read(date.group("year") + "-" + month + "-1", order) : null;
  }

  private static Order orderShownBy(Matcher date) {
    boolean firstIsDay = Integer.parseInt(date.group("first")) > MONTHS_IN_YEAR;
    boolean secondIsDay = Integer.parseInt(date.group("second")) > MONTHS_IN_YEAR;
    if (firstIsDay == secondIsDay) {
      return Order.UNKNOWN;
    }
    return firstIsDay ? Order.DAY_FIRST : Order.MONTH_FIRST;
  }

  private static CellReading inOrder(String cell, Matcher date, Order order) {
    String first = date.group("first");
    String second = date.group("second");
    return switch (order) {
      case DAY_FIRST -> rewritten(cell, date, second, first, ValueFormat.DATE_DAY_FIRST);
      case MONTH_FIRST -> rewritten(cell, date, first, second, ValueFormat.DATE_MONTH_FIRST);
      case UNKNOWN -> {
        CellReading either = rewritten(cell, date, first, second, ValueFormat.DATE);
        if (Integer.parseInt(first) != Integer.parseInt(second)) {
          throw UnreadableCell.doubtfulOrder(cell);
        }
        yield either;
      }
    };
  }

  private static CellReading rewritten(
      String cell, Matcher date, String month, String day, ValueFormat format) {
    String year = date.group("year");
    if (year.length() == 2) {
      throw new UnreadableCell(
          cell, "has a year of two digits; write dates in full, as in 2024-01-31");
    }
    String time = date.group("time");
    double seconds =
        IsoTime.seconds(
            year + "-" + month + "-" + day + (time == null ? "" : " " + in24Hours(time)));
    if (Double.isNaN(seconds)) {
      throw new UnreadableCell(
          cell,
          "is not valid among " + kindOf(format) + "; write one as 2024-01-31 14:30:00+01:00");
    }
    return new CellReading(seconds, format, kindOf(format));
  }

  private static String kindOf(ValueFormat format) {
    if (format.equals(ValueFormat.DATE)) {
      return "dates";
    }
    return format.equals(ValueFormat.DATE_DAY_FIRST) ? "day-first dates" : "month-first dates";
  }

  private static String in24Hours(String time) {
    Matcher clock = TWELVE_HOURS.matcher(time);
    if (!clock.matches()) {
      return time;
    }
    int afterNoon = clock.group(3).equalsIgnoreCase("p") ? 12 : 0;
    return (Integer.parseInt(clock.group(1)) % 12 + afterNoon) + clock.group(2);
  }

  /// From 1, or 0 for a word that starts no month's English name.
  private static int month(String name) {
    String start = name.toLowerCase(Locale.ROOT);
    for (int month = 0; month < MONTHS_IN_YEAR; month++) {
      if (MONTHS.get(month).startsWith(start)) {
        return month + 1;
      }
    }
    return 0;
  }
}
