package dev.cordwood.bench.engines;

/// How closely two engines' answers must match before they are timed.
public enum Agreement {
  BITS,
  /// Within 0.00001, relative to an answer's size where that is above 1.
  ROUNDING;

  private static final double TOLERANCE = 1e-5;

  /// Compares the first `count` results.
  ///
  /// @throws IllegalStateException if one differs, or is not there
  public void check(String subject, float[] actual, float[] expected, int count) {
    if (Math.min(actual.length, expected.length) < count) {
      throw new IllegalStateException(
          "%s: %d results beside %d".formatted(subject, actual.length, expected.length));
    }
    for (int i = 0; i < count; i++) {
      if (!holds(actual[i], expected[i])) {
        throw new IllegalStateException(
            "%s: result %d is %s, not %s".formatted(subject, i, actual[i], expected[i]));
      }
    }
  }

  /// No benchmark's model gives NaN, so it is wrong even where both sides do.
  private boolean holds(float actual, float expected) {
    return switch (this) {
      case BITS -> !Float.isNaN(actual) && Float.compare(actual, expected) == 0;
      case ROUNDING -> Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected));
    };
  }
}
