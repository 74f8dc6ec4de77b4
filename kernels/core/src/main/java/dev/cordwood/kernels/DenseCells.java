package dev.cordwood.kernels;

import java.lang.foreign.MemorySegment;

/// A caller's own memory, which a device can copy in bulk: floats or doubles in native byte order.
///
/// @param stride the cells from one row to the next, or from one column to the next if `byColumn`
public record DenseCells(MemorySegment values, int cellBytes, boolean byColumn, int stride) {
  /// Where a cell starts, in bytes.
  public long offset(int row, int column) {
    return cellBytes * (byColumn ? (long) column * stride + row : (long) row * stride + column);
  }
}
