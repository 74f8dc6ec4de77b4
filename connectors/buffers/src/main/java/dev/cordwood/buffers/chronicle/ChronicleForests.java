package dev.cordwood.buffers.chronicle;

import dev.cordwood.buffers.internal.CordBytes;
import dev.cordwood.engine.Forest;
import java.util.Objects;
import net.openhft.chronicle.bytes.Bytes;

/// Saves forests in Chronicle [Bytes], and loads them back.
public final class ChronicleForests {
  private ChronicleForests() {}

  /// Appends the bytes of a `.cord` file at the write position, and returns their number.
  ///
  /// @throws IndexOutOfBoundsException if they would pass the write limit; nothing is written
  public static int save(Forest forest, Bytes<?> bytes) {
    BytesChecks.requireLive(bytes);
    byte[] cord = CordBytes.of(forest, bytes.writeRemaining());
    bytes.write(cord);
    return cord.length;
  }

  /// Loads a model in any format from a byte offset, and moves no position. The forest has its own
  /// copy, so the bytes may be reused or released.
  ///
  /// @throws dev.cordwood.engine.ModelException if the bytes are no usable model
  /// @throws IndexOutOfBoundsException if they are not all within the bytes and their read limit
  public static Forest load(Bytes<?> bytes, long offset, int length) {
    Objects.checkFromIndexSize(offset, length, BytesChecks.readableEnd(bytes));
    byte[] content = new byte[length];
    // A read of several bytes could span two chunks of a mapped file.
    for (int i = 0; i < length; i++) {
      content[i] = bytes.readByte(offset + i);
    }
    return Forest.load(content);
  }
}
