package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// Adds a block of rows to the histograms of their bytes, a strip of each row at a time: the inner
/// loop of training.
///
/// A leaf's rows are scattered, so they are first copied by loops that do nothing else. The shorter
/// such a loop is, the more cache misses the processor has in flight.
///
/// In a strip's sums, byte `k` with the value `v` has its gradient at `k * BYTE_SUMS + 2 * v`, and
/// its hessian next. Both are shifted left by [#COUNT_BITS], above the count of their rows.
abstract sealed class HistogramKernel
    permits GuardedHistogramKernel, ScalarHistogramKernel, VectorHistogramKernel {
  static final int BLOCK_ROWS = 1024;
  static final int STRIP_BYTES = 32;
  static final int STRIP_WORDS = STRIP_BYTES / Integer.BYTES;
  static final int BYTE_SUMS = 2 * FeatureCuts.MAX_BINS;
  static final int COUNT_BITS = 16;

  /// Smaller data would not earn back the compiling of vector code.
  static final int MIN_VECTOR_BYTES = 1 << 21;

  private final MemorySegment bytes;
  private final long rowBytes;
  private final long[] offsets = new long[BLOCK_ROWS];
  private final byte[] strips = new byte[BLOCK_ROWS * STRIP_BYTES];
  private final float[] floatPairs = new float[2 * BLOCK_ROWS];
  private final long[] fixedPairs = new long[2 * BLOCK_ROWS];

  /// One for each of the [#floatPairs], so that the compiler can vectorise their conversion.
  private final float[] factors = new float[2 * BLOCK_ROWS];

  HistogramKernel(BinMatrix bins) {
    this.bytes = bins.bytes();
    this.rowBytes = bins.layout().rowBytes();
  }

  static HistogramKernel suiting(BinMatrix bins) {
    return VectorSupport.bits() > 0 && bins.bytes().byteSize() >= MIN_VECTOR_BYTES
        ? GuardedHistogramKernel.of(bins)
        : new ScalarHistogramKernel(bins);
  }

  final void scaleBy(FixedPoint scale) {
    for (int i = 0; i < factors.length; i += 2) {
      factors[i] = scale.gradientFactor();
      factors[i + 1] = scale.hessianFactor();
    }
  }

  /// Adds the `count` rows from `order[first]` on, which ascend. For each strip, `words` has a bit
  /// for each 32-bit word whose `sums` are wanted.
  final void add(float[] pairs, int[] order, int first, int count, int[] words, long[][] sums) {
    locateRows(order, first, count);
    copyPairs(pairs, order, first, count, floatPairs);
    toFixedPoint(floatPairs, factors, 2 * count, fixedPairs);
    for (int strip = 0; strip < words.length; strip++) {
      if (words[strip] != 0) {
        fetchStrips(strip * STRIP_BYTES, count);
        addStrips(strips, words[strip], fixedPairs, count, sums[strip]);
      }
    }
  }

  abstract void copyPairs(float[] pairs, int[] order, int first, int count, float[] into);

  /// Copies the strips that lie `start` bytes past the first `count` of the `offsets`, in order.
  abstract void copyStrips(MemorySegment bytes, long[] offsets, int start, int count, byte[] into);

  abstract void addStrips(byte[] strips, int words, long[] pairs, int count, long[] sums);

  private static void toFixedPoint(float[] values, float[] factors, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = ((long) (values[i] * factors[i]) << COUNT_BITS) + 1;
    }
  }

  private void locateRows(int[] order, int first, int count) {
    for (int i = 0; i < count; i++) {
      offsets[i] = order[first + i] * rowBytes;
    }
  }

  /// A row's last strip runs on into the next rows, which does no harm unless there are none.
  private void fetchStrips(int start, int count) {
    if (offsets[count - 1] + start + STRIP_BYTES <= bytes.byteSize()) {
      copyStrips(bytes, offsets, start, count, strips);
      return;
    }
    int length = (int) (rowBytes - start);
    for (int i = 0; i < count; i++) {
      MemorySegment.copy(
          bytes, ValueLayout.JAVA_BYTE, offsets[i] + start, strips, i * STRIP_BYTES, length);
    }
  }
}
