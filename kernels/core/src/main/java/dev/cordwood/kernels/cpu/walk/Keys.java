package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.PackedNode;

/// Floats as unsigned ints in the same order. Its loops have no branch and one store each, so that
/// the JIT can vectorise them.
final class Keys {
  private static final int INFINITY = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);
  private static final int ZERO_BAND = Float.floatToRawIntBits(PackedNode.ZERO_BAND);

  private Keys() {}

  /// The key of -0.0 is just below that of 0.0, so a threshold of zero must be the latter.
  static int ofThreshold(float threshold) {
    return ordered(Float.floatToRawIntBits(threshold + 0f));
  }

  /// Writes the values' keys twice: with the lowest for a missing value, and with the highest.
  static void write(float[] values, int count, int[] keys, int lowStart, int highStart) {
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      keys[lowStart + i] = ordered(bits) & ~isAbove(bits, INFINITY);
    }
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      keys[highStart + i] = ordered(bits) | isAbove(bits, INFINITY);
    }
  }

  /// Makes the values that count as zero missing.
  static void blankZeros(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      values[i] = Float.intBitsToFloat(bits | ~isAbove(bits, ZERO_BAND));
    }
  }

  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) | Integer.MIN_VALUE);
  }

  /// All ones when the magnitude is above the limit, as NaN's is above infinity; else 0.
  private static int isAbove(int bits, int limit) {
    return (limit - (bits & Integer.MAX_VALUE)) >> 31;
  }
}
