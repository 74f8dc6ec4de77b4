package dev.cordwood.buffers.internal;

import java.util.Objects;

/// Where row-major floats or doubles lie in a buffer.
public final class BufferLayout {
  private final int featureCount;
  private long start;
  private int rowCount;
  private int valueBytes = Float.BYTES;

  public BufferLayout(int featureCount) {
    this.featureCount = requireFeatures(featureCount);
  }

  public static int requireFeatures(int featureCount) {
    if (featureCount < 1) {
      throw new IllegalArgumentException("featureCount must be positive, not " + featureCount);
    }
    return featureCount;
  }

  /// Checks the rows against the buffer's `limit` here, since both libraries have a switch that
  /// turns their own checks off.
  public void requireWithin(long limit, long start, int rowCount, int valueBytes) {
    boolean fits =
        start >= 0
            && start <= limit
            && rowCount >= 0
            && (long) rowCount * featureCount <= (limit - start) / valueBytes;
    if (!fits) {
      throw new IndexOutOfBoundsException(
          "%d rows of %d values of %d bytes, from offset %d, are not within the buffer's %d bytes"
              .formatted(rowCount, featureCount, valueBytes, start, limit));
    }
  }

  /// The rows must have passed [#requireWithin].
  public void place(long start, int rowCount, int valueBytes) {
    this.start = start;
    this.rowCount = rowCount;
    this.valueBytes = valueBytes;
  }

  public int featureCount() {
    return featureCount;
  }

  public int rowCount() {
    return rowCount;
  }

  public boolean holdsDoubles() {
    return valueBytes == Double.BYTES;
  }

  public long offsetOf(int row, int feature) {
    return start
        + ((long) Objects.checkIndex(row, rowCount) * featureCount
                + Objects.checkIndex(feature, featureCount))
            * valueBytes;
  }
}
