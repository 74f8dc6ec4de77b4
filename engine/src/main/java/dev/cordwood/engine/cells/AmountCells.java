package dev.cordwood.engine.cells;

import dev.cordwood.engine.ValueFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads money, such as `$1,200.50`, `1.200,50 €` or an accountant's `($12)`, and percentages.
///
/// Such cells are formatted for people, so they may group thousands. Most show their decimal mark
/// themselves. `1,200` does not, and is read only where the user, the model or the currency settles
/// it.
final class AmountCells {
  private static final String UNIT =
      "%|[A-Z]{0,2}\\p{Sc}|kr\\.?|z\u0142|K\u010D|Ft"
          + "|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|HKD|SGD|INR|KRW|BRL|MXN|SEK|NOK|DKK|PLN|CZK|ZAR";
  private static final Pattern AMOUNT =
      Pattern.compile(
          ("(?<sign>[-+(])?\\h*+(?:(?<before>%1$s)\\h*+(?<inner>[-+(])?)?"
                  + "(?<digits>[.,]?\\d++(?:[.,'\u2019\\h]\\d++){0,9})"
                  + "(?<close>\\))?\\h*+(?<after>%1$s)?(?<end>\\))?")
              .formatted(UNIT));
  private static final Pattern WITH_POINT = number("\\.", ",");
  private static final Pattern WITH_COMMA = number(",", "\\.");

  /// In front of an amount, these go with a decimal point.
  private static final Set<String> POINT_CURRENCIES =
      Set.of("$", "US$", "USD", "\u00A3", "GBP", "\u00A5", "\uFFE5", "\u20B9", "\u20A9");

  private AmountCells() {}

  /// Groups have three digits, or in India two before the last.
  private static Pattern number(String decimal, String group) {
    return Pattern.compile(
        "(?:\\d*|[1-9]\\d{0,2}([%s'\u2019\\h])(?:\\d{2,3}\\1)*\\d{3})(?:%s\\d+)?"
            .formatted(group, decimal));
  }

  /// Null if a trimmed cell is no amount.
  ///
  /// @throws UnreadableCell if its decimal mark is in doubt
  static @Nullable CellReading read(
      String cell, DecimalMark mark, boolean declared, DecimalMark learned) {
    Matcher amount = AMOUNT.matcher(cell);
    if (!amount.matches() || (amount.start("before") < 0) == (amount.start("after") < 0)) {
      return null;
    }
    String signs = part(amount, "sign") + part(amount, "inner");
    String closings = part(amount, "close") + part(amount, "end");
    String digits = amount.group("digits");
    boolean fitsPoint = WITH_POINT.matcher(digits).matches();
    boolean fitsComma = WITH_COMMA.matcher(digits).matches();
    if (signs.length() > 1
        || !closings.equals(signs.equals("(") ? ")" : "")
        || !(fitsPoint || fitsComma)) {
      return null;
    }
    String unit = part(amount, "before") + part(amount, "after");
    boolean isPercent = unit.equals("%");
    boolean hasPoint = declared ? mark == DecimalMark.POINT : fitsPoint;
    if (!(hasPoint ? fitsPoint : fitsComma)) {
      throw UnreadableCell.againstMark(cell, mark);
    }
    boolean hasMark = digits.contains(".") || digits.contains(",");
    if (!declared && fitsPoint && fitsComma && hasMark) {
      hasPoint = hasPoint(cell, digits, mark, learned, isPercent, part(amount, "before"));
    }
    ValueFormat marked =
        hasPoint ? ValueFormat.AMOUNT_DECIMAL_POINT : ValueFormat.AMOUNT_DECIMAL_COMMA;
    // The exponent makes 28% the same float64 as 0.28, which a division would not.
    double value =
        Double.parseDouble(plain(digits, hasPoint ? '.' : ',') + (isPercent ? "e-2" : ""));
    return new CellReading(
        signs.isEmpty() || signs.equals("+") ? value : -value,
        (hasMark ? marked : ValueFormat.AMOUNT).withUnit(unit),
        isPercent ? CellReading.PERCENTAGES : "amounts in " + unit);
  }

  /// Settles one mark before three digits.
  private static boolean hasPoint(
      String cell,
      String digits,
      DecimalMark mark,
      DecimalMark learned,
      boolean isPercent,
      String currencyBefore) {
    if (mark == DecimalMark.COMMA && isPercent == digits.contains(",")) {
      return false;
    }
    if (learned != DecimalMark.UNKNOWN) {
      return learned == DecimalMark.POINT;
    }
    boolean suggestsPoint = mark == DecimalMark.POINT || mark == DecimalMark.UNKNOWN;
    if (suggestsPoint
        && (isPercent ? digits.contains(".") : POINT_CURRENCIES.contains(currencyBefore))) {
      return true;
    }
    throw UnreadableCell.doubtfulMark(cell);
  }

  private static String plain(String digits, char decimalMark) {
    StringBuilder plain = new StringBuilder();
    for (int at = 0; at < digits.length(); at++) {
      char c = digits.charAt(at);
      if (c == decimalMark || (c >= '0' && c <= '9')) {
        plain.append(c == decimalMark ? '.' : c);
      }
    }
    return plain.toString();
  }

  private static String part(Matcher amount, String name) {
    String text = amount.group(name);
    return text == null ? "" : text;
  }
}
