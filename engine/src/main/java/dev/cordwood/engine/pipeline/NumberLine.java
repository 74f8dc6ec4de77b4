package dev.cordwood.engine.pipeline;

import dev.cordwood.kernels.layout.Precision;
import java.util.function.DoublePredicate;

/// All numbers of one precision, from minus to plus infinity, at consecutive whole positions. Zero
/// is at 0, and has no sign.
record NumberLine(Precision precision) {
  long last() {
    return precision == Precision.FLOAT32
        ? Float.floatToRawIntBits(Float.POSITIVE_INFINITY)
        : Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
  }

  long first() {
    return -last();
  }

  double at(long position) {
    long bits = Math.abs(position);
    double size =
        precision == Precision.FLOAT32
            ? Float.intBitsToFloat((int) bits)
            : Double.longBitsToDouble(bits);
    return position < 0 ? -size : size;
  }

  /// Finds by bisection the first position after `low` at which a test answers as it does at
  /// `high`. The test must change exactly once between them.
  long change(long low, long high, DoublePredicate test) {
    boolean atHigh = test.test(at(high));
    long before = low;
    long after = high;
    while (before + 1 < after) {
      // The ends can be further apart than a long counts.
      long middle = (before >> 1) + (after >> 1) + (before & after & 1);
      if (test.test(at(middle)) == atHigh) {
        after = middle;
      } else {
        before = middle;
      }
    }
    return after;
  }
}
