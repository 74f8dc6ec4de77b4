package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;

/// Compares long arrays exactly, and reports only the first difference.
public final class SameBits {
  private SameBits() {}

  public static void assertSame(double[] actual, double[] expected) {
    int at = Arrays.mismatch(actual, expected);
    assertThat(at)
        .withFailMessage(() -> "value " + at + " is " + actual[at] + ", not " + expected[at])
        .isEqualTo(-1);
  }
}
