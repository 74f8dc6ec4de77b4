package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.layout.LittleEndian;
import dev.cordwood.kernels.train.BinMatrix;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// The [HistogramKernel] without the Vector API. Each word takes one pass, whose four histograms
/// fit the first-level cache.
final class ScalarHistogramKernel extends HistogramKernel {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  ScalarHistogramKernel(BinMatrix bins) {
    super(bins);
  }

  @Override
  void copyPairs(float[] pairs, int[] order, int first, int count, float[] into) {
    for (int i = 0; i < count; i++) {
      int row = order[first + i];
      into[2 * i] = pairs[2 * row];
      into[2 * i + 1] = pairs[2 * row + 1];
    }
  }

  @Override
  void copyStrips(MemorySegment bytes, long[] offsets, int start, int count, byte[] into) {
    for (int i = 0; i < count; i++) {
      long at = offsets[i] + start;
      LONGS.set(into, i * STRIP_BYTES, bytes.get(LittleEndian.I64, at));
      LONGS.set(into, i * STRIP_BYTES + 8, bytes.get(LittleEndian.I64, at + 8));
      LONGS.set(into, i * STRIP_BYTES + 16, bytes.get(LittleEndian.I64, at + 16));
      LONGS.set(into, i * STRIP_BYTES + 24, bytes.get(LittleEndian.I64, at + 24));
    }
  }

  @Override
  void addStrips(byte[] strips, int words, long[] pairs, int count, long[] sums) {
    for (int word = 0; word < STRIP_WORDS; word++) {
      if (((words >>> word) & 1) != 0) {
        addWord(strips, word * Integer.BYTES, pairs, count, sums);
      }
    }
  }

  private static void addWord(byte[] strips, int start, long[] pairs, int count, long[] sums) {
    for (int i = 0; i < count; i++) {
      long gradient = pairs[2 * i];
      long hessian = pairs[2 * i + 1];
      for (int k = 0; k < Integer.BYTES; k++) {
        int at = (start + k) * BYTE_SUMS + 2 * (strips[i * STRIP_BYTES + start + k] & 0xFF);
        sums[at] += gradient;
        sums[at + 1] += hessian;
      }
    }
  }
}
