package dev.cordwood.buffers.agrona;

import dev.cordwood.buffers.internal.CordBytes;
import dev.cordwood.engine.Forest;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.io.DirectBufferInputStream;

/// Saves forests in Agrona buffers, and loads them back.
public final class AgronaForests {
  private AgronaForests() {}

  /// Writes the bytes of a `.cord` file at an offset, and returns their number.
  ///
  /// @throws IndexOutOfBoundsException if the buffer lacks room and cannot expand; it is unchanged
  public static int save(Forest forest, MutableDirectBuffer buffer, int offset) {
    int limit = buffer.isExpandable() ? Integer.MAX_VALUE : buffer.capacity();
    Objects.checkFromToIndex(offset, limit, limit);
    byte[] bytes = CordBytes.of(forest, limit - offset);
    buffer.putBytes(offset, bytes);
    return bytes.length;
  }

  /// Loads a model in any format. The forest has its own copy, so the buffer may be reused.
  ///
  /// @throws dev.cordwood.engine.ModelException if the bytes are no usable model
  /// @throws IndexOutOfBoundsException if they are not all within the buffer's capacity
  public static Forest load(DirectBuffer buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.capacity());
    return Forest.load(new DirectBufferInputStream(buffer, offset, length));
  }
}
