package dev.cordwood.kernels.survey;

import java.util.function.LongSupplier;

/// Calls of one kernel on fixed input. They allocate nothing of their own, and return a digest of
/// every bit of the results.
public record Case(String name, LongSupplier calls) {
  public static long digest(long soFar, long bits) {
    return Long.rotateLeft(soFar ^ bits, 23) * 0x9E3779B97F4A7C15L + 1;
  }

  /// Processors differ in the sign of a NaN that they make, which no result depends on.
  public static long digest(long soFar, double value) {
    return digest(soFar, Double.doubleToLongBits(value));
  }
}
