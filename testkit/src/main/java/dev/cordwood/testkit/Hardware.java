package dev.cordwood.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

/// Skips a test that this processor or card cannot run. No installer can mend that, so it is the
/// one kind of skip that `bin/check --all` lists without failing.
public final class Hardware {
  /// `bin/check` knows such a skip by these words.
  private static final String MARK = "this hardware: ";

  private Hardware() {}

  /// `reason` is what to say otherwise, such as "it has no 512-bit vectors".
  public static void assume(boolean suitable, String reason) {
    assumeTrue(suitable, MARK + reason);
  }
}
