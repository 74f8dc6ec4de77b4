package dev.cordwood.kernels.train;

/// `exp` and `log` from float64 adds, multiplies and divides alone, none of them fused, so that any
/// IEEE 754 device gives the same bits. Their relative error is below 1e-9.
public final class PortableMath {
  private static final double LN_2 = 0x1.62e42fefa39efp-1;
  private static final double LOG2_E = 0x1.71547652b82fep0;
  private static final double MAX_ARGUMENT = 700;
  private static final long FRACTION = 0x000F_FFFF_FFFF_FFFFL;
  private static final long SQRT_HALF = 0x3FE6_A09E_667F_3BCDL;

  /// Adding this rounds to a whole number, which is then in the low bits.
  private static final double ROUNDER = 0x1.8p52;

  private PortableMath() {}

  /// Arguments beyond 700 in magnitude count as 700.
  public static double exp(double argument) {
    double x =
        argument > MAX_ARGUMENT
            ? MAX_ARGUMENT
            : argument < -MAX_ARGUMENT ? -MAX_ARGUMENT : argument;
    double shifted = x * LOG2_E + ROUNDER;
    return series(x - (shifted - ROUNDER) * LN_2) * powerOfTwo(shifted);
  }

  /// Replaces the first `count` values with their [#exp(double)], and overwrites as much of
  /// `scratch`. The compiler vectorises the first two loops, which it would not if they were one.
  public static void exp(double[] values, int count, double[] scratch) {
    for (int i = 0; i < count; i++) {
      double x = Math.max(-MAX_ARGUMENT, Math.min(MAX_ARGUMENT, values[i]));
      double shifted = x * LOG2_E + ROUNDER;
      values[i] = x - (shifted - ROUNDER) * LN_2;
      scratch[i] = shifted;
    }
    for (int i = 0; i < count; i++) {
      values[i] = series(values[i]);
    }
    for (int i = 0; i < count; i++) {
      values[i] *= powerOfTwo(scratch[i]);
    }
  }

  /// For positive, normal arguments.
  public static double log(double x) {
    long offset = Double.doubleToRawLongBits(x) - SQRT_HALF;
    double mantissa = Double.longBitsToDouble((offset & FRACTION) + SQRT_HALF);
    double s = (mantissa - 1) / (mantissa + 1);
    double z = s * s;
    double series = 1 + z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * (1.0 / 9 + z / 11))));
    return (offset >> 52) * LN_2 + 2 * s * series;
  }

  /// `exp(r)`, for `r` up to `ln(2) / 2` in magnitude.
  private static double series(double r) {
    double r2 = r * r;
    double r4 = r2 * r2;
    double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    double high = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    return low + r4 * (high + r4 * (1.0 / 40320));
  }

  /// 2 to the whole number that adding [#ROUNDER] has left in the low bits.
  private static double powerOfTwo(double shifted) {
    return Double.longBitsToDouble((Double.doubleToRawLongBits(shifted) + 1023) << 52);
  }
}
