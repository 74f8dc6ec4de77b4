package dev.cordwood.kernels.layout;

/// How a value becomes a category code. Libraries agree on whole, non-negative numbers and differ
/// on the rest.
public enum CategoryRule {
  /// The value must equal a member of the set.
  EXACT,
  /// Fractions are dropped first, so -0.5 is code 0.
  TRUNCATE,
  /// Fractions are dropped; a value below 0, or from 2^24 up, is in no set.
  TRUNCATE_IN_RANGE,
  /// Fractions are dropped; a value below 0, or from 2^24 up, is missing.
  TRUNCATE_IN_RANGE_ELSE_MISSING;

  private static final double CODE_LIMIT = 1 << 24;

  /// Members are finite, so this matches none.
  private static final double IN_NO_SET = Double.POSITIVE_INFINITY;

  /// The number to look for in a set, never -0.0; or NaN when the value counts as missing.
  public double code(double value) {
    boolean outOfRange = value < 0 || value >= CODE_LIMIT;
    double code =
        switch (this) {
          case EXACT -> value;
          case TRUNCATE -> value < 0 ? Math.ceil(value) : Math.floor(value);
          case TRUNCATE_IN_RANGE -> outOfRange ? IN_NO_SET : Math.floor(value);
          case TRUNCATE_IN_RANGE_ELSE_MISSING -> outOfRange ? Double.NaN : Math.floor(value);
        };
    return code + 0.0;
  }
}
