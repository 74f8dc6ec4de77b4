package dev.cordwood.server.input;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/// Reads a JSON list of nothing but numbers and nulls, which is the bulk of most requests, in one
/// pass over its bytes. Token by token it takes three times as long, nearly as long as the score.
/// It gives up on all else, malformed or not, and the general parser then starts the list again.
final class NumberList {
  private static final int GIVE_UP = -1;
  private static final int MAX_WHOLE_DIGITS = 18;
  private static final int MAX_NUMBER_BYTES = 64;

  /// Up to 15 digits and their power of ten are both exact in float64, so their quotient is the
  /// correctly rounded value.
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private NumberList() {}

  /// `start` is just after the opening bracket.
  ///
  /// @return the place of the closing bracket; or a negative number, with no cell added
  static int read(byte[] json, int start, int end, RequestCells cells) {
    int size = cells.size();
    int at = start;
    while ((at = readValue(json, afterSpace(json, at, end), end, cells)) >= 0) {
      at = afterSpace(json, at, end);
      if (at == end || json[at] != ',') {
        break;
      }
      at++;
    }
    if (at >= 0 && at < end && json[at] == ']') {
      return at;
    }
    cells.truncate(size);
    return GIVE_UP;
  }

  /// Gives the place after the value.
  private static int readValue(byte[] json, int start, int end, RequestCells cells) {
    if (end - start >= 4 && json[start] == 'n') {
      cells.addNumber(Double.NaN);
      boolean isNull = json[start + 1] == 'u' && json[start + 2] == 'l' && json[start + 3] == 'l';
      return isNull ? start + 4 : GIVE_UP;
    }
    int minus = start < end && json[start] == '-' ? 1 : 0;
    int first = start + minus;
    int at = first;
    long digits = 0;
    for (; at < end && isDigit(json[at]); at++) {
      digits = 10 * digits + json[at] - '0';
    }
    int wholeDigits = at - first;
    if (wholeDigits == 0
        || wholeDigits > MAX_WHOLE_DIGITS
        || (wholeDigits > 1 && json[first] == '0')) {
      return GIVE_UP;
    }
    int decimals = 0;
    if (at < end && json[at] == '.') {
      int point = at++;
      for (; at < end && isDigit(json[at]); at++) {
        digits = 10 * digits + json[at] - '0';
      }
      decimals = at - point - 1;
      if (decimals == 0) {
        return GIVE_UP;
      }
    }
    if (at < end && (json[at] == 'e' || json[at] == 'E')) {
      return readInFull(json, start, afterExponent(json, at + 1, end), cells);
    }
    if (decimals == 0) {
      cells.addWhole(digits * (1 - 2 * minus));
    } else if (wholeDigits + decimals < POWERS_OF_TEN.length) {
      cells.addNumber(digits / POWERS_OF_TEN[decimals] * (1 - 2 * minus));
    } else {
      return readInFull(json, start, at, cells);
    }
    return at;
  }

  /// For a number whose form has been checked.
  private static int readInFull(byte[] json, int start, int after, RequestCells cells) {
    if (after == GIVE_UP || after - start > MAX_NUMBER_BYTES) {
      return GIVE_UP;
    }
    cells.addNumber(JavaDoubleParser.parseDouble(json, start, after - start));
    return after;
  }

  private static int afterExponent(byte[] json, int start, int end) {
    int first = start < end && (json[start] == '-' || json[start] == '+') ? start + 1 : start;
    int at = first;
    while (at < end && isDigit(json[at])) {
      at++;
    }
    return at == first ? GIVE_UP : at;
  }

  private static int afterSpace(byte[] json, int start, int end) {
    int at = start;
    while (at < end && json[at] <= ' ' && isSpace(json[at])) {
      at++;
    }
    return at;
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || b == '\n' || b == '\r' || b == '\t';
  }

  private static boolean isDigit(byte b) {
    return (char) (b - '0') <= 9;
  }
}
