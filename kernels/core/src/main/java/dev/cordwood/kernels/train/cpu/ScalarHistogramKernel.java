package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.layout.LittleEndian;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// The [HistogramKernel] without the Vector API, at two stores for each byte.
final class ScalarHistogramKernel implements HistogramKernel {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] strips = new byte[GatheredRows.MAX_ROWS * Strip.BYTES];

  @Override
  public void copyPairs(float[] pairs, int[] order, int first, int count, float[] into) {
    for (int i = 0; i < count; i++) {
      int row = order[first + i];
      into[2 * i] = pairs[2 * row];
      into[2 * i + 1] = pairs[2 * row + 1];
    }
  }

  @Override
  public void add(GatheredRows rows, Strip strip, long[] sums) {
    if (rows.hasWholeStrips(strip.start())) {
      copyStrips(rows.bytes, rows.offsets, strip.start(), rows.count, strips);
    } else {
      rows.copyShortStrips(strip.start(), strips);
    }
    int[] bytes = strip.bytes();
    for (int k = 0; k < bytes.length; k += 2) {
      addTwo(strips, bytes[k], bytes[k + 1], rows.pairs, rows.count, sums);
    }
  }

  private static void copyStrips(
      MemorySegment bytes, long[] offsets, int start, int count, byte[] into) {
    for (int i = 0; i != count; i++) {
      long at = offsets[i] + start;
      LONGS.set(into, i * Strip.BYTES, bytes.get(LittleEndian.I64, at));
      LONGS.set(into, i * Strip.BYTES + 8, bytes.get(LittleEndian.I64, at + 8));
      LONGS.set(into, i * Strip.BYTES + 16, bytes.get(LittleEndian.I64, at + 16));
      LONGS.set(into, i * Strip.BYTES + 24, bytes.get(LittleEndian.I64, at + 24));
    }
  }

  private static void addTwo(
      byte[] strips, int one, int other, long[] pairs, int count, long[] sums) {
    for (int i = 0; i < count; i++) {
      long gradient = pairs[2 * i];
      long hessian = pairs[2 * i + 1];
      int first = one * BYTE_SUMS + 2 * (strips[i * Strip.BYTES + one] & 0xFF);
      int second = other * BYTE_SUMS + 2 * (strips[i * Strip.BYTES + other] & 0xFF);
      sums[first] += gradient;
      sums[first + 1] += hessian;
      sums[second] += gradient;
      sums[second + 1] += hessian;
    }
  }
}
