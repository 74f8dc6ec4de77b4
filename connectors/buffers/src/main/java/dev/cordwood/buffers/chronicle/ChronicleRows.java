package dev.cordwood.buffers.chronicle;

import dev.cordwood.buffers.internal.BufferLayout;
import dev.cordwood.engine.RowView;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.bytes.MappedFile;

/// Row-major values in [Bytes], in native byte order, which a scorer reads in place. It is a
/// flyweight: keep one for each thread, and wrap each batch in turn. No position of the bytes
/// moves.
///
/// ```java
/// scorer.predict(rows.wrapFloats(bytes, bytes.readPosition(), rowCount), out);
/// ```
public final class ChronicleRows implements RowView {
  private final BufferLayout layout;
  private Bytes<?> bytes = Bytes.empty();

  /// Starts with no rows.
  public ChronicleRows(int featureCount) {
    this.layout = new BufferLayout(featureCount);
  }

  /// Views rows of floats from a byte offset. They may span the chunks of a mapped file.
  ///
  /// @throws IndexOutOfBoundsException if they are not all within the bytes and their read limit
  /// @throws IllegalArgumentException if a value would be split between chunks that do not overlap
  /// @throws IllegalStateException if the bytes have been released
  public ChronicleRows wrapFloats(Bytes<?> bytes, long offset, int rowCount) {
    return wrap(bytes, offset, rowCount, Float.BYTES);
  }

  /// As [#wrapFloats], for rows of doubles.
  public ChronicleRows wrapDoubles(Bytes<?> bytes, long offset, int rowCount) {
    return wrap(bytes, offset, rowCount, Double.BYTES);
  }

  @Override
  public int rowCount() {
    // A scorer asks this once a call, which catches bytes that were released after the wrap.
    BytesChecks.requireLive(bytes);
    return layout.rowCount();
  }

  @Override
  public int featureCount() {
    return layout.featureCount();
  }

  @Override
  public boolean holdsDoubles() {
    return layout.holdsDoubles();
  }

  @Override
  public double value(int row, int feature) {
    long offset = layout.offsetOf(row, feature);
    return holdsDoubles() ? bytes.readDouble(offset) : bytes.readFloat(offset);
  }

  private ChronicleRows wrap(Bytes<?> bytes, long offset, int rowCount, int valueBytes) {
    layout.requireWithin(BytesChecks.readableEnd(bytes), offset, rowCount, valueBytes);
    if (bytes instanceof MappedBytes mapped && offset % valueBytes != 0) {
      requireWholeValues(
          mapped.mappedFile(), offset, (long) rowCount * featureCount() * valueBytes);
    }
    layout.place(offset, rowCount, valueBytes);
    this.bytes = bytes;
    return this;
  }

  /// Chronicle would read such a value past the end of its chunk's mapping.
  private static void requireWholeValues(MappedFile file, long offset, long length) {
    if (file.overlapSize() == 0 && offset % file.chunkSize() + length > file.chunkSize()) {
      throw new IllegalArgumentException(
          "offset %d splits a value between two chunks; align it, or map the file with an overlap"
              .formatted(offset));
    }
  }
}
