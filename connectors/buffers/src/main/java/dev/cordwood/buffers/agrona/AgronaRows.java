package dev.cordwood.buffers.agrona;

import dev.cordwood.buffers.internal.BufferLayout;
import dev.cordwood.engine.RowView;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/// Row-major values in a [DirectBuffer], in native byte order, which a scorer reads in place. It is
/// a flyweight: keep one for each thread, and wrap each batch in turn.
///
/// ```java
/// scorer.predict(rows.wrapFloats(buffer, offset, rowCount), out);
/// ```
public final class AgronaRows implements RowView {
  private final BufferLayout layout;
  private DirectBuffer buffer = new ExpandableArrayBuffer(0);

  /// Starts with no rows.
  public AgronaRows(int featureCount) {
    this.layout = new BufferLayout(featureCount);
  }

  /// Views rows of floats from a byte offset, which need not be aligned.
  ///
  /// @throws IndexOutOfBoundsException if they are not all within the buffer's capacity
  public AgronaRows wrapFloats(DirectBuffer buffer, int offset, int rowCount) {
    return wrap(buffer, offset, rowCount, Float.BYTES);
  }

  /// As [#wrapFloats], for rows of doubles.
  public AgronaRows wrapDoubles(DirectBuffer buffer, int offset, int rowCount) {
    return wrap(buffer, offset, rowCount, Double.BYTES);
  }

  @Override
  public int rowCount() {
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
    int offset = (int) layout.offsetOf(row, feature);
    return holdsDoubles() ? buffer.getDouble(offset) : buffer.getFloat(offset);
  }

  private AgronaRows wrap(DirectBuffer buffer, int offset, int rowCount, int valueBytes) {
    layout.requireWithin(buffer.capacity(), offset, rowCount, valueBytes);
    layout.place(offset, rowCount, valueBytes);
    this.buffer = buffer;
    return this;
  }
}
