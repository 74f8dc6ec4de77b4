package dev.cordwood.trainer.support;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;

/// A sum of doubles that is never rounded, so it does not depend on order, and taking a term away
/// leaves no trace of it. It is a fixed-point number in base 2^32 that spans the range of float64.
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int DIGITS = 68;
  private static final long DIGIT_MASK = 0xFFFF_FFFFL;
  private static final int LOWEST_EXPONENT = -1074;

  /// Digits have room for 2^31 terms before they must pass on their carries.
  private static final int MAX_PENDING = 1 << 29;

  private final long[] digits = new long[DIGITS];
  private int pending;

  /// Adds one term.
  ///
  /// @throws IllegalArgumentException if the term is not finite
  public void add(double term) {
    if (!Double.isFinite(term)) {
      throw new IllegalArgumentException("cannot add up " + term);
    }
    int exponent = Math.max(Math.getExponent(term), Double.MIN_EXPONENT) - 52;
    long bits = Double.doubleToRawLongBits(term);
    long fraction = bits & ((1L << 52) - 1);
    long mantissa = Math.abs(term) >= Double.MIN_NORMAL ? fraction | (1L << 52) : fraction;
    long sign = bits < 0 ? -1 : 1;
    int digit = (exponent - LOWEST_EXPONENT) / Integer.SIZE;
    int shift = (exponent - LOWEST_EXPONENT) % Integer.SIZE;
    long upper = mantissa >>> (Integer.SIZE - shift);
    digits[digit] += sign * ((mantissa << shift) & DIGIT_MASK);
    digits[digit + 1] += sign * (upper & DIGIT_MASK);
    digits[digit + 2] += sign * (upper >>> Integer.SIZE);
    if (++pending == MAX_PENDING) {
      carry();
    }
  }

  public void add(ExactSum other) {
    for (int i = 0; i < DIGITS; i++) {
      digits[i] += other.digits[i];
    }
    carry();
  }

  /// The sum itself, in units of [Double#MIN_VALUE].
  public BigInteger units() {
    BigInteger whole = BigInteger.ZERO;
    for (int i = DIGITS - 1; i >= 0; i--) {
      whole = whole.shiftLeft(Integer.SIZE).add(BigInteger.valueOf(digits[i]));
    }
    return whole;
  }

  /// The sum, rounded once.
  public double value() {
    BigInteger whole = units();
    // Keeps 62 bits and a sticky one for all that are dropped, which rounds as the whole would.
    BigInteger magnitude = whole.abs();
    int dropped = Math.max(0, magnitude.bitLength() - 62);
    long sticky = dropped > 0 && magnitude.getLowestSetBit() < dropped ? 1 : 0;
    double top = (double) (magnitude.shiftRight(dropped).longValue() | sticky);
    return whole.signum() * Math.scalb(top, dropped + LOWEST_EXPONENT);
  }

  public void write(StateWriter out) {
    carry();
    Arrays.stream(digits).forEach(out::writeLong);
  }

  public void read(StateReader in) {
    Arrays.setAll(digits, index -> in.readLong());
    pending = 0;
  }

  private void carry() {
    for (int i = 0; i < DIGITS - 1; i++) {
      digits[i + 1] += digits[i] >> Integer.SIZE;
      digits[i] &= DIGIT_MASK;
    }
    pending = 0;
  }
}
