package dev.cordwood.engine;

import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/// A reusable view of a caller's row-major values.
final class DenseRows implements Rows {
  private static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED;

  private final int width;
  private float @Nullable [] floats;
  private double @Nullable [] doubles;
  private MemorySegment segment = MemorySegment.NULL;

  DenseRows(int width) {
    this.width = width;
  }

  /// `values` is a `float[]`, a `double[]` or a segment of floats, with room for the call's rows.
  void view(Object values) {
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
      return floats[row * width + column];
    }
    return doubles != null
        ? doubles[row * width + column]
        : segment.getAtIndex(FLOAT, (long) row * width + column);
  }

  @Override
  public void readColumn(int column, int firstRow, int count, float[] into) {
    long first = (long) firstRow * width + column;
    if (floats != null) {
      copyStrided(floats, (int) first, width, count, into);
    } else if (doubles != null) {
      copyStrided(doubles, (int) first, width, count, into);
    } else {
      copyStrided(segment, first, width, count, into);
    }
  }

  @Override
  public void readRow(int row, int[] columns, double[] into) {
    for (int i = 0; i < columns.length; i++) {
      into[i] = value(row, columns[i]);
    }
  }

  private static void copyStrided(float[] from, int first, int stride, int count, float[] into) {
    for (int i = 0, at = first; i < count; i++, at += stride) {
      into[i] = from[at];
    }
  }

  private static void copyStrided(double[] from, int first, int stride, int count, float[] into) {
    for (int i = 0, at = first; i < count; i++, at += stride) {
      into[i] = (float) from[at];
    }
  }

  private static void copyStrided(
      MemorySegment from, long first, long stride, int count, float[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = from.getAtIndex(FLOAT, first + i * stride);
    }
  }
}
