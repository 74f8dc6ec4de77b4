package dev.cordwood.engine.pipeline;

/// Bounds the time and memory that folding one model's splits may take. Once it is spent, what
/// further splits test is computed for each row instead, which gives the same answers.
final class Budget {
  /// A few seconds.
  private static final long OPERATIONS = 1 << 29;

  /// Keeping a cut or an instruction counts as this many operations, for about 50 MB in all.
  private static final int OPERATIONS_PER_KEPT_VALUE = 512;

  private long left = OPERATIONS;

  void spend(long operations) {
    left -= operations;
  }

  void keep(long values) {
    spend(values * OPERATIONS_PER_KEPT_VALUE);
  }

  boolean isSpent() {
    return left <= 0;
  }
}
