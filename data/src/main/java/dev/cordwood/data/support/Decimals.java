package dev.cordwood.data.support;

import java.math.BigDecimal;
import java.math.MathContext;

/// Numbers as reports show them to people.
public final class Decimals {
  private Decimals() {}

  /// Up to five significant digits, without an exponent.
  public static String brief(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
