package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;

/// The release that wrote a model. Where releases score a file differently, Cordwood follows this
/// one.
record XgboostVersion(int major, int minor, int patch) {
  static final int UNKNOWN_PATCH = Integer.MAX_VALUE;

  boolean isAtLeast(int major, int minor, int patch) {
    return Arrays.compare(
            new int[] {this.major, this.minor, this.patch}, new int[] {major, minor, patch})
        >= 0;
  }

  Arithmetic arithmetic() {
    boolean oddCodesAreMissing = isAtLeast(1, 6, 0) && !isAtLeast(1, 7, 3);
    return new Arithmetic(
        Precision.FLOAT32,
        Precision.FLOAT32,
        oddCodesAreMissing
            ? CategoryRule.TRUNCATE_IN_RANGE_ELSE_MISSING
            : CategoryRule.TRUNCATE_IN_RANGE);
  }

  @Override
  public String toString() {
    return major + "." + minor + (patch == UNKNOWN_PATCH ? "" : "." + patch);
  }
}
