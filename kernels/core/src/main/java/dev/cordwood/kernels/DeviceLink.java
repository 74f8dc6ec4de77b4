package dev.cordwood.kernels;

import java.util.OptionalDouble;

/// A way from margins to results that a device can take in the engine's place.
///
/// @param divisor divides each margin first
/// @param scale then multiplies it
/// @param roundsToFloat whether each step is rounded to float32
/// @param bar if present, a result becomes 1 above it, and else 0
public record DeviceLink(
    Kind kind, double divisor, double scale, boolean roundsToFloat, OptionalDouble bar) {
  /// The margins as they are.
  public static final DeviceLink NONE = of(Kind.IDENTITY);

  /// The most that a sigmoid in float32 passes to `exp`, which keeps that finite.
  public static final float MAX_FLOAT_EXPONENT = 88.7f;

  /// Each is the engine's link of the same name.
  public enum Kind {
    IDENTITY,
    SIGMOID,
    EXP,
    SOFTMAX,
    ARGMAX
  }

  /// Of margins that are not scaled.
  public static DeviceLink of(Kind kind) {
    return new DeviceLink(kind, 1, 1, false, OptionalDouble.empty());
  }

  public DeviceLink above(double bar) {
    return new DeviceLink(kind, divisor, scale, roundsToFloat, OptionalDouble.of(bar));
  }

  /// Whether a device can give its results as doubles. It can only bound Java's `exp`, and the
  /// bounds meet only where something rounds them.
  public boolean givesDoubles() {
    return kind == Kind.IDENTITY || kind == Kind.ARGMAX || roundsToFloat || bar.isPresent();
  }
}
