package dev.cordwood.engine.cells;

import dev.cordwood.engine.ValueFormat;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What a table has shown, or its user has said, of how it writes dates and amounts.
///
/// @param isMarkDeclared whether the user named the decimal mark
public record Notation(DecimalMark mark, boolean isMarkDeclared, Order order) {
  /// What is known of the order in a date such as `01/02/2024`.
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST,
    UNKNOWN
  }

  /// For a cell that comes alone.
  public static final Notation USUAL = new Notation(DecimalMark.POINT, false, Order.UNKNOWN);

  private static final int MAX_CHARS = 80;
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "?", "\\n");

  /// Whether a trimmed cell marks a missing value.
  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /// Reads a trimmed cell as a date, money or a percentage; null for any other. The format that a
  /// model has `learned` admits only its own kind and unit, and settles what the table leaves open.
  ///
  /// @throws UnreadableCell if it is one of those, but ambiguous, impossible or in another unit
  public @Nullable CellReading read(String trimmed, @Nullable ValueFormat learned) {
    if (trimmed.isEmpty() || trimmed.length() > MAX_CHARS) {
      return null;
    }
    String cell = trimmed.replace('\u2212', '-');
    if (learned == null) {
      CellReading date = DateCells.read(cell, order);
      return date != null ? date : amount(cell, DecimalMark.UNKNOWN);
    }
    if (learned.isDate()) {
      return DateCells.read(cell, order == Order.UNKNOWN ? orderOf(learned) : order);
    }
    CellReading amount = amount(cell, markOf(learned.withUnit("")));
    if (amount != null
        && !learned.unit().isEmpty()
        && !Units.mayBeSame(learned.unit(), amount.format().unit())) {
      throw UnreadableCell.inOtherUnit(cell, learned.unit());
    }
    return amount;
  }

  private static Order orderOf(ValueFormat format) {
    if (format.equals(ValueFormat.DATE)) {
      return Order.UNKNOWN;
    }
    return format.equals(ValueFormat.DATE_DAY_FIRST) ? Order.DAY_FIRST : Order.MONTH_FIRST;
  }

  private static DecimalMark markOf(ValueFormat format) {
    if (format.equals(ValueFormat.AMOUNT)) {
      return DecimalMark.UNKNOWN;
    }
    return format.equals(ValueFormat.AMOUNT_DECIMAL_POINT) ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  private @Nullable CellReading amount(String cell, DecimalMark learned) {
    return AmountCells.read(cell, mark, isMarkDeclared, learned);
  }
}
