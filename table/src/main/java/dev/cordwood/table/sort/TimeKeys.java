package dev.cordwood.table.sort;

import dev.cordwood.table.cells.TimeText;
import org.jspecify.annotations.Nullable;

/// Writes ISO 8601 dates and times as sort keys: the minute in UTC, the second, and every digit of
/// its fraction.
final class TimeKeys {
  private static final int MINUTE_BYTES = 5;

  private TimeKeys() {}

  /// Writes a trimmed cell and returns its kind, or null if it is no date or time.
  static @Nullable CellKind write(String cell, KeyBytes key) {
    TimeText time = TimeText.of(cell);
    if (time == null) {
      return null;
    }
    key.add(time.dated() ? KeyBytes.Rank.DATE : KeyBytes.Rank.TIME_OF_DAY);
    key.addSigned(time.minute(), MINUTE_BYTES);
    key.add(time.second());
    key.addFraction(time.fraction(), 0, time.fraction().length());
    if (!time.dated()) {
      return CellKind.TIME_OF_DAY;
    }
    return time.zoned() ? CellKind.ZONED_DATE : CellKind.LOCAL_DATE;
  }
}
