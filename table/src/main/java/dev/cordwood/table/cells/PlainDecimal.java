package dev.cordwood.table.cells;

/// Parses the commonest cells, such as `-12.345`, in one pass. Up to 15 digits and their power of
/// ten are both exact in float64, so their quotient is the correctly rounded value.
final class PlainDecimal {
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private PlainDecimal() {}

  /// The value of a cell that is not empty, or NaN when it has any other form.
  static double parse(char[] chars, int start, int length) {
    int end = start + length;
    int negative = chars[start] == '-' ? 1 : 0;
    int point = end;
    long digits = 0;
    for (int at = start + negative; at < end; at++) {
      char digit = (char) (chars[at] - '0');
      if (digit <= 9) {
        digits = 10 * digits + digit;
      } else if (chars[at] == '.' && point == end) {
        point = at;
      } else {
        return Double.NaN;
      }
    }
    int decimals = Math.max(0, end - point - 1);
    int digitCount = point - start - negative + decimals;
    if (digitCount == 0 || digitCount >= POWERS_OF_TEN.length) {
      return Double.NaN;
    }
    return digits / POWERS_OF_TEN[decimals] * (1 - 2 * negative);
  }
}
