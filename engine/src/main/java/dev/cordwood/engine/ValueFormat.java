package dev.cordwood.engine;

import dev.cordwood.engine.cells.CellReading;
import dev.cordwood.engine.cells.Notation;
import dev.cordwood.engine.cells.UnreadableCell;
import dev.cordwood.engine.labels.Spellings;
import org.jspecify.annotations.Nullable;

/// How a numeric feature was written in its training table, if not as plain numbers. A model keeps
/// it, so that a [Row], a table, the server and Spark all read the feature as training did.
///
/// A date or timestamp is its seconds since 1970-01-01 UTC, money is its bare amount, and a
/// percentage is a fraction of 1. A [Matrix] takes those numbers. Later releases may add formats.
public final class ValueFormat {
  /// Dates or timestamps in which day and month cannot be confused, such as `2024-01-31`.
  public static final ValueFormat DATE = new ValueFormat("DATE", "");

  /// As [#DATE], and `01/02/2024` is in February.
  public static final ValueFormat DATE_DAY_FIRST = new ValueFormat("DATE_DAY_FIRST", "");

  /// As [#DATE], and `01/02/2024` is in January.
  public static final ValueFormat DATE_MONTH_FIRST = new ValueFormat("DATE_MONTH_FIRST", "");

  /// Money or percentages, such as `$12` or `28%`.
  public static final ValueFormat AMOUNT = new ValueFormat("AMOUNT", "");

  /// As [#AMOUNT], and `1,200 EUR` is above a thousand.
  public static final ValueFormat AMOUNT_DECIMAL_POINT =
      new ValueFormat("AMOUNT_DECIMAL_POINT", "");

  /// As [#AMOUNT], and `1.200 EUR` is above a thousand.
  public static final ValueFormat AMOUNT_DECIMAL_COMMA =
      new ValueFormat("AMOUNT_DECIMAL_COMMA", "");

  /// The end of the year 9999 in seconds, and a day for time zones.
  private static final double END_OF_CALENDAR = 253_402_387_200.0;

  /// The start of the year 0, less a day for time zones.
  private static final double START_OF_CALENDAR = -62_167_305_600.0;

  /// Milliseconds, microseconds and nanoseconds.
  private static final double[] PARTS_OF_SECOND = {1e3, 1e6, 1e9};

  private final String name;
  private final String unit;

  private ValueFormat(String name, String unit) {
    this.name = name;
    this.unit = unit;
  }

  /// The same format of amounts for one unit, such as `€`, `USD` or `%`, or for any if that is
  /// empty. It refuses a cell in another unit, but takes `EUR` for `€`, and a bare number for
  /// either.
  public ValueFormat withUnit(String unit) {
    if (isDate() && !unit.isEmpty()) {
      throw new IllegalArgumentException("dates have no unit");
    }
    return unit.equals(this.unit) ? this : new ValueFormat(name, unit);
  }

  /// The unit of its amounts; empty if they may have any.
  public String unit() {
    return unit;
  }

  /// Whether it is one of dates or timestamps, rather than of amounts.
  public boolean isDate() {
    return name.startsWith("DATE");
  }

  /// The value of a cell in any spelling of this kind, or of a plain number. It is NaN for an empty
  /// cell, and for a marker such as `NA`.
  ///
  /// @throws IllegalArgumentException if the cell is none of those, is ambiguous, or has another
  ///   unit
  public double read(String cell) {
    String bare = Spellings.trim(cell);
    if (Notation.isMissing(bare)) {
      return Double.NaN;
    }
    if (Spellings.isNumber(bare)) {
      return read(Double.parseDouble(bare));
    }
    try {
      CellReading reading = Notation.USUAL.read(bare, this);
      if (reading == null) {
        throw UnreadableCell.ofOtherKind(cell, this);
      }
      return reading.value();
    } catch (UnreadableCell unreadable) {
      throw new IllegalArgumentException(unreadable.withoutOptions(), unreadable);
    }
  }

  /// The value of a cell that is a number, which is mostly that number. A date that would lie
  /// outside the years 0 to 9999 as seconds counts as milliseconds, microseconds or nanoseconds,
  /// whichever first brings it inside. So milliseconds from 1968 to early 1978 pass for seconds.
  public double read(double number) {
    if (isDate() && !isInCalendar(number)) {
      for (double parts : PARTS_OF_SECOND) {
        if (isInCalendar(number / parts)) {
          return number / parts;
        }
      }
    }
    return number;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueFormat that && name.equals(that.name) && unit.equals(that.unit);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + unit.hashCode();
  }

  /// The constant's name, and any unit: `AMOUNT in %`.
  @Override
  public String toString() {
    return unit.isEmpty() ? name : name + " in " + unit;
  }

  private static boolean isInCalendar(double seconds) {
    return seconds >= START_OF_CALENDAR && seconds < END_OF_CALENDAR;
  }
}
