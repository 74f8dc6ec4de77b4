package dev.cordwood.engine.scoring;

import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A reusable view of a caller's row-major or column-major values.
final class DenseRows implements Rows {
  private static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED;

  /// This many rows stay in the first-level cache while their columns are picked out.
  static final int TILE_ROWS = 128;

  private int rowStride;
  private int columnStride;
  private boolean byColumn;
  private float @Nullable [] floats;
  private double @Nullable [] doubles;
  private MemorySegment segment = MemorySegment.NULL;

  /// `input` is a `float[]`, a `double[]`, a segment of floats or a dense [MatrixArrays], with room
  /// for the call's rows of `width` values.
  void view(Object input, int width) {
    Object values = input instanceof MatrixArrays matrix ? matrix.values : input;
    columnStride = 1;
    rowStride = width;
    byColumn = false;
    if (input instanceof MatrixArrays matrix && matrix.isColumnMajor) {
      columnStride = matrix.rowCount;
      rowStride = 1;
      byColumn = true;
    }
    if (values instanceof float[] array) {
      floats = array;
    } else if (values instanceof double[] array) {
      doubles = array;
    } else {
      segment = (MemorySegment) values;
    }
  }

  /// Lets go of the caller's memory.
  void clear() {
    floats = null;
    doubles = null;
    segment = MemorySegment.NULL;
  }

  @Override
  public boolean holdsDoubles() {
    return doubles != null;
  }

  @Override
  public double value(int row, int column) {
    if (floats != null) {
      return floats[row * rowStride + column * columnStride];
    }
    return doubles != null
        ? doubles[row * rowStride + column * columnStride]
        : segment.getAtIndex(FLOAT, (long) row * rowStride + column);
  }

  @Override
  public Optional<DenseCells> cells() {
    int stride = byColumn ? columnStride : rowStride;
    if (doubles != null) {
      return Optional.of(
          new DenseCells(MemorySegment.ofArray(doubles), Double.BYTES, byColumn, stride));
    }
    MemorySegment values = floats != null ? MemorySegment.ofArray(floats) : segment;
    return Optional.of(new DenseCells(values, Float.BYTES, byColumn, stride));
  }

  @Override
  public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    for (int from = 0; from < count; from += TILE_ROWS) {
      int to = Math.min(count, from + TILE_ROWS);
      for (int i = 0; i < columns.length; i++) {
        long first = (long) (firstRow + from) * rowStride + (long) columns[i] * columnStride;
        if (floats != null) {
          copyStrided(floats, (int) first, rowStride, into[i], from, to);
        } else if (doubles != null) {
          copyStrided(doubles, (int) first, rowStride, into[i], from, to);
        } else {
          copyStrided(segment, first, rowStride, into[i], from, to);
        }
      }
    }
  }

  @Override
  public void readRow(int row, int[] columns, double[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = value(row, columns[i]);
    }
  }

  @Override
  public void readRow(int row, int[] columns, float[] into) {
    float[] source = floats;
    if (source != null && columnStride == 1) {
      int start = row * rowStride;
      for (int i = 0; i < columns.length; i++) {
        into[i] = source[start + columns[i]];
      }
    } else {
      for (int i = 0; i < columns.length; i++) {
        into[i] = (float) value(row, columns[i]);
      }
    }
  }

  private static void copyStrided(
      float[] source, int first, int stride, float[] into, int from, int to) {
    for (int i = from, at = first; i < to; i++, at += stride) {
      into[i] = source[at];
    }
  }

  private static void copyStrided(
      double[] source, int first, int stride, float[] into, int from, int to) {
    for (int i = from, at = first; i < to; i++, at += stride) {
      into[i] = (float) source[at];
    }
  }

  private static void copyStrided(
      MemorySegment source, long first, long stride, float[] into, int from, int to) {
    for (int i = from; i < to; i++) {
      into[i] = source.getAtIndex(FLOAT, first + (i - from) * stride);
    }
  }
}
