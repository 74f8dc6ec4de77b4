package dev.cordwood.table.sort;

import dev.cordwood.table.cells.NumberParser;
import java.util.regex.Pattern;

/// Writes numbers as sort keys: the sign, the power of ten and then every digit, so that ids which
/// float64 cannot tell apart are still in order.
final class NumberKeys {
  /// Powers of ten up to here take one byte.
  private static final int SHORT_EXPONENT = 126;

  /// A longer exponent might not fit a long, and is rather the end of a hexadecimal hash.
  private static final int MAX_EXPONENT_CHARS = 18;

  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  private NumberKeys() {}

  /// Writes a trimmed cell that is not empty, or returns false if it is no number.
  ///
  /// @throws BadCell if it may be either of two numbers
  static boolean write(String trimmed, NumberParser numbers, KeyBytes key) {
    String cell = trimmed.replace('\u2212', '-');
    boolean negative = cell.charAt(0) == '-';
    char last = cell.charAt(cell.length() - 1);
    if (Character.isLetter(last)) {
      boolean infinite = INFINITY.matcher(cell).matches();
      if (infinite) {
        key.add(negative ? KeyBytes.Rank.MINUS_INFINITY : KeyBytes.Rank.INFINITY);
      }
      return infinite;
    }
    if (!isPlain(cell, negative ? 1 : 0, numbers)) {
      if (!NumberParser.looksNumeric(cell)) {
        return false;
      }
      var unused = numbers.parse(cell);
    }
    int letter = Math.max(cell.indexOf('e'), cell.indexOf('E'));
    if (letter < 0) {
      writeFinite(cell, cell.length(), 0, numbers, key);
    } else if (cell.length() - letter - 1 <= MAX_EXPONENT_CHARS) {
      writeFinite(cell, letter, Long.parseLong(cell.substring(letter + 1)), numbers, key);
    } else {
      return false;
    }
    return true;
  }

  /// Whether it is digits with at most one point, and that point beyond doubt.
  private static boolean isPlain(String cell, int start, NumberParser numbers) {
    int points = 0;
    for (int at = start; at < cell.length(); at++) {
      char c = cell.charAt(at);
      if (c == '.' && !numbers.isDecimalMark(',')) {
        points++;
      } else if (c < '0' || c > '9') {
        return false;
      }
    }
    return points <= 1 && cell.length() > start + points;
  }

  private static void writeFinite(
      String cell, int end, long givenExponent, NumberParser numbers, KeyBytes key) {
    long exponent = givenExponent;
    int firstDigit = -1;
    boolean inFraction = false;
    for (int at = 0; at < end; at++) {
      char c = cell.charAt(at);
      if (c < '0' || c > '9') {
        inFraction |= numbers.isDecimalMark(c);
      } else if (firstDigit < 0 && c == '0') {
        exponent -= inFraction ? 1 : 0;
      } else {
        firstDigit = firstDigit < 0 ? at : firstDigit;
        exponent += inFraction ? 0 : 1;
      }
    }
    if (firstDigit < 0) {
      key.add(KeyBytes.Rank.ZERO);
      return;
    }
    boolean negative = cell.charAt(0) == '-';
    key.add(negative ? KeyBytes.Rank.NEGATIVE : KeyBytes.Rank.POSITIVE);
    int magnitude = key.length();
    key.addSigned(Math.clamp(exponent, -SHORT_EXPONENT - 1, SHORT_EXPONENT + 1), 1);
    if (Math.abs(exponent) > SHORT_EXPONENT) {
      key.addSigned(exponent, Long.BYTES);
    }
    key.addFraction(cell, firstDigit, end);
    if (negative) {
      key.invertFrom(magnitude);
    }
  }
}
