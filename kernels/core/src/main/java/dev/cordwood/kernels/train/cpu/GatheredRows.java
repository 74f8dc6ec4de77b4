package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FixedPoint;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// Some rows of a leaf, on their way into histograms. They are scattered, so they are first
/// gathered by loops that do nothing else: the shorter such a loop is, the more cache misses the
/// processor has in flight.
final class GatheredRows {
  static final int MAX_ROWS = 1024;

  /// The low bits of a sum, which count its rows.
  static final int COUNT_BITS = 16;

  final MemorySegment bytes;

  /// Where each row starts in the [#bytes]. They ascend or descend.
  final long[] offsets = new long[MAX_ROWS];

  /// Each row's gradient and hessian in fixed point, both above a count of 1.
  final long[] pairs = new long[2 * MAX_ROWS];

  int count;

  private final long rowBytes;
  private final float[] floatPairs = new float[2 * MAX_ROWS];

  /// One for each of the [#floatPairs], so that the compiler can vectorise their conversion.
  private final float[] factors = new float[2 * MAX_ROWS];

  GatheredRows(BinMatrix bins) {
    this.bytes = bins.bytes();
    this.rowBytes = bins.layout().rowBytes();
  }

  void scaleBy(FixedPoint scale) {
    for (int i = 0; i < factors.length; i += 2) {
      factors[i] = scale.gradientFactor();
      factors[i + 1] = scale.hessianFactor();
    }
  }

  /// Takes the `rows` rows from `order[first]` on, with their `gradients` and hessians.
  void load(float[] gradients, int[] order, int first, int rows, HistogramKernel kernel) {
    count = rows;
    locate(order, first, rows);
    kernel.copyPairs(gradients, order, first, rows, floatPairs);
    toFixedPoint(floatPairs, factors, 2 * rows, pairs);
  }

  /// Whether [Strip#BYTES] can be read from `start` on in every row. They may run on into the next
  /// rows, which does no harm unless there are none.
  boolean hasWholeStrips(int start) {
    return Math.max(offsets[0], offsets[count - 1]) + start + Strip.BYTES <= bytes.byteSize();
  }

  /// The slow way to read strips, for the last rows.
  void copyShortStrips(int start, byte[] into) {
    for (int i = 0; i < count; i++) {
      int length = (int) Math.min(Strip.BYTES, bytes.byteSize() - offsets[i] - start);
      MemorySegment.copy(
          bytes, ValueLayout.JAVA_BYTE, offsets[i] + start, into, i * Strip.BYTES, length);
    }
  }

  private void locate(int[] order, int first, int rows) {
    for (int i = 0; i < rows; i++) {
      offsets[i] = order[first + i] * rowBytes;
    }
  }

  private static void toFixedPoint(float[] values, float[] factors, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = ((long) (int) (values[i] * factors[i]) << COUNT_BITS) + 1;
    }
  }
}
