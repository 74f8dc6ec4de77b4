package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import tools.jackson.core.io.NumberInput;

/// Reads decimal numbers straight from bytes, correctly rounded. Model files are mostly such
/// numbers, and a new JVM gets through one small loop far sooner than through a general parser.
///
/// Digits that fit in 53 bits and a power of ten up to 22 are both exact in float64, so one
/// multiplication or division rounds correctly (Clinger's fast path). Other numbers go to Jackson.
public final class DecimalScanner {
  /// What [#scan] returns where no number starts.
  public static final int NONE = -1;

  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int DIGITS_IN_LONG = 18;
  private static final int DIGITS_IN_EXPONENT = 4;
  private static final long MAX_EXACT = 1L << 53;

  /// The bits that a float64 has and a float32 lacks, and their value halfway between two float32s.
  private static final long EXTRA_BITS = (1L << 29) - 1;

  private static final long HALFWAY = 1L << 28;

  private double value;
  private boolean whole;

  /// Reads the number at `start`, in JSON's syntax, and returns where it ends. Some byte that is no
  /// part of a number must follow it. With `float32`, a fraction is rounded straight to float32,
  /// since rounding twice can miss by one bit.
  public int scan(byte[] bytes, int start, boolean float32) {
    int first = bytes[start] == '-' ? start + 1 : start;
    int at = first;
    long digits = 0;
    int next;
    for (; (next = bytes[at]) >= '0' && next <= '9'; at++) {
      digits = digits * 10 + (next - '0');
    }
    int digitCount = at - first;
    if (digitCount == 0 || (digitCount > 1 && bytes[first] == '0')) {
      return NONE;
    }
    int wholeEnd = at;
    int power = 0;
    if (next == '.') {
      for (at++; (next = bytes[at]) >= '0' && next <= '9'; at++) {
        digits = digits * 10 + (next - '0');
        power--;
      }
      if (power == 0) {
        return NONE;
      }
      digitCount -= power;
    }
    boolean fits = digitCount <= DIGITS_IN_LONG && digits <= MAX_EXACT;
    if (next == 'e' || next == 'E') {
      int sign = bytes[++at];
      int from = sign == '-' || sign == '+' ? ++at : at;
      int exponent = 0;
      for (; (next = bytes[at]) >= '0' && next <= '9'; at++) {
        exponent = exponent * 10 + (next - '0');
      }
      if (at == from) {
        return NONE;
      }
      fits &= at - from <= DIGITS_IN_EXPONENT;
      power += sign == '-' ? -exponent : exponent;
    }
    whole = at == wholeEnd;
    boolean narrow = float32 && !whole;
    if (fits && power > -POWERS_OF_TEN.length && power < POWERS_OF_TEN.length) {
      double size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
      if (!narrow || (Double.doubleToRawLongBits(size) & EXTRA_BITS) != HALFWAY) {
        size = narrow ? (float) size : size;
        value = first == start ? size : -size;
        return at;
      }
    }
    value = parse(new String(bytes, start, at - start, ISO_8859_1), narrow);
    return at;
  }

  /// The number that was read last.
  public double value() {
    return value;
  }

  /// Whether it had neither a fraction nor an exponent.
  boolean isWhole() {
    return whole;
  }

  private static double parse(String number, boolean float32) {
    return float32 ? Float.parseFloat(number) : NumberInput.parseDouble(number, true);
  }
}
