package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.PackedNode;

/// Floats as unsigned ints in the same order.
///
/// In that order the NaNs lie at both ends, by their sign. Adding the number at one end wraps those
/// at the top round to the bottom, and subtracting it does the reverse. So a missing value becomes
/// lower than all others, or higher, without a test.
final class Keys {
  private static final int NANS_OF_ONE_SIGN = (1 << 23) - 1;
  private static final int ZERO_BAND = Float.floatToRawIntBits(PackedNode.ZERO_BAND);

  private Keys() {}

  /// The key of -0.0 is just below that of 0.0, so a threshold of zero must be the latter.
  static int ofThreshold(float threshold, boolean missingIsLow) {
    return ordered(threshold + 0f) + (missingIsLow ? NANS_OF_ONE_SIGN : -NANS_OF_ONE_SIGN);
  }

  /// Writes the values' keys twice: with missing values lowest, and with them highest.
  static void write(float[] values, int count, int[] keys, int lowStart, int highStart) {
    for (int i = 0; i < count; i++) {
      int key = ordered(values[i]);
      keys[lowStart + i] = key + NANS_OF_ONE_SIGN;
      keys[highStart + i] = key - NANS_OF_ONE_SIGN;
    }
  }

  /// Makes the values that count as zero missing.
  static void blankZeros(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      int isZero = ((bits & Integer.MAX_VALUE) - ZERO_BAND - 1) >> 31;
      values[i] = Float.intBitsToFloat(bits | isZero);
    }
  }

  private static int ordered(float value) {
    int bits = Float.floatToRawIntBits(value);
    return bits ^ ((bits >> 31) | Integer.MIN_VALUE);
  }
}
