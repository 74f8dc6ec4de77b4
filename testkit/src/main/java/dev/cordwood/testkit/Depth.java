package dev.cordwood.testkit;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

/// How deep the tests go. `bin/check` has a time limit and so goes less deep, and says so. With
/// `--all`, as in CI, and under Maven alone, everything runs.
public final class Depth {
  private static final boolean QUICK = System.getenv("CORDWOOD_QUICK") != null;

  private Depth() {}

  /// How many of a test's random cases to run: all, or the first third.
  public static int cases(int all) {
    return QUICK ? Math.ceilDiv(all, 3) : all;
  }

  /// Skips a test that costs many seconds by itself, unless everything is to run.
  public static void assumeFull() {
    assumeFalse(QUICK, "a slow one is left to bin/check --all");
  }
}
