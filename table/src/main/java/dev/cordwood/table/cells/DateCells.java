package dev.cordwood.table.cells;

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
  public static DateOrder orderShownBy(Stream<String> cells) {
    List<DateOrder> shown =
        cells
            .map(DateCells::orderShownBy)
            .filter(order -> order != DateOrder.UNKNOWN)
            .distinct()
            .toList();
    return shown.size() == 1 ? shown.getFirst() : DateOrder.UNKNOWN;
  }

  private static DateOrder orderShownBy(String cell) {
    // This is asked of every number in a sample, and few have the same mark twice.
    if (cell.indexOf('/') < 0
        && cell.indexOf('.') == cell.lastIndexOf('.')
        && cell.indexOf('-') == cell.lastIndexOf('-')) {
      return DateOrder.UNKNOWN;
    }
    Matcher date = DIGITS.matcher(cell);
    return date.matches() && date.group("year").length() == 4
        ? orderShownBy(date)
        : DateOrder.UNKNOWN;
  }

  /// Null if a trimmed cell is not meant as a date.
  ///
  /// @throws BadCell if it is ambiguous, or no day of the calendar
  static NumberForm.@Nullable Reading read(String cell, DateOrder order) {
    TimeText iso = TimeText.of(cell);
    if (iso != null) {
      return iso.dated() ? new NumberForm.Reading(NumberForm.TIME, iso.seconds()) : null;
    }
    Matcher date = DIGITS.matcher(cell);
    if (date.matches()) {
      return inOrder(cell, date, order == DateOrder.UNKNOWN ? orderShownBy(date) : order);
    }
    if (date.usePattern(YEAR_FIRST).matches()) {
      return rewritten(cell, date, date.group("month"), date.group("day"), NumberForm.TIME);
    }
    for (Pattern named : NAMED) {
      int month = date.usePattern(named).matches() ? month(date.group("name")) : 0;
      if (month > 0) {
        return rewritten(cell, date, Integer.toString(month), date.group("day"), NumberForm.TIME);
      }
    }
    return null;
  }

  private static DateOrder orderShownBy(Matcher date) {
    boolean firstIsDay = Integer.parseInt(date.group("first")) > MONTHS_IN_YEAR;
    boolean secondIsDay = Integer.parseInt(date.group("second")) > MONTHS_IN_YEAR;
    if (firstIsDay == secondIsDay) {
      return DateOrder.UNKNOWN;
    }
    return firstIsDay ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
  }

  private static NumberForm.Reading inOrder(String cell, Matcher date, DateOrder order) {
    String first = date.group("first");
    String second = date.group("second");
    return switch (order) {
      case DAY_FIRST -> rewritten(cell, date, second, first, NumberForm.DAY_FIRST);
      case MONTH_FIRST -> rewritten(cell, date, first, second, NumberForm.MONTH_FIRST);
      case UNKNOWN -> {
        NumberForm.Reading either = rewritten(cell, date, first, second, NumberForm.TIME);
        if (Integer.parseInt(first) != Integer.parseInt(second)) {
          throw new BadCell(
              cell,
              "may start with the day or the month; say which with --date-order dmy or"
                  + " --date-order mdy");
        }
        yield either;
      }
    };
  }

  private static NumberForm.Reading rewritten(
      String cell, Matcher date, String month, String day, NumberForm form) {
    String year = date.group("year");
    if (year.length() == 2) {
      throw new BadCell(cell, "has a year of two digits; write dates in full, as in 2024-01-31");
    }
    String time = date.group("time");
    TimeText iso =
        TimeText.of(year + "-" + month + "-" + day + (time == null ? "" : " " + in24Hours(time)));
    if (iso == null) {
      throw new BadCell(
          cell, "is not valid among " + form.cells() + "; write one as 2024-01-31 14:30:00+01:00");
    }
    return new NumberForm.Reading(form, iso.seconds());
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
