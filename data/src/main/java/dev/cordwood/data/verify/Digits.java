package dev.cordwood.data.verify;

import java.math.BigDecimal;
import java.util.Arrays;

/// The most digits that any of some numbers needs, which shows how they were rounded.
///
/// @param decimals digits after the point
/// @param significant digits in all
record Digits(int decimals, int significant) {
  static Digits of(double[] numbers) {
    int decimals = 0;
    int significant = 0;
    for (double number : Arrays.stream(numbers).filter(Double::isFinite).toArray()) {
      // A float32 column holds 0.1 as 0.10000000149.
      boolean isFloat = (float) number == number;
      BigDecimal shortest =
          new BigDecimal(isFloat ? Float.toString((float) number) : Double.toString(number))
              .stripTrailingZeros();
      decimals = Math.max(decimals, shortest.scale());
      significant = Math.max(significant, shortest.precision());
    }
    return new Digits(decimals, significant);
  }

  /// The most that rounding to these decimals takes from a number.
  double lossToDecimals() {
    return 0.5 * Math.pow(10, -decimals);
  }

  /// The most that rounding to these significant digits takes from this number.
  double lossToSignificant(double number) {
    return number == 0 || !Double.isFinite(number)
        ? 0
        : 5 * Math.pow(10, Math.floor(Math.log10(Math.abs(number))) - significant);
  }
}
