package dev.cordwood.engine.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// Reads little-endian numbers from a binary model. Running past the end is a [Refusal], and a
/// count is checked against the bytes that are left before anything is allocated for it.
public final class ByteCursor {
  private final ByteBuffer bytes;

  public ByteCursor(ByteBuffer bytes) {
    this.bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  public int remaining() {
    return bytes.remaining();
  }

  public int u8() {
    return need(1).get() & 0xFF;
  }

  public int u16() {
    return need(2).getShort() & 0xFFFF;
  }

  public int i32() {
    return need(4).getInt();
  }

  public long i64() {
    return need(8).getLong();
  }

  public float f32() {
    return need(4).getFloat();
  }

  /// The next `count` entries of `entryBytes` each, as a little-endian buffer of their own.
  public ByteBuffer take(long count, int entryBytes) {
    if (count < 0 || count > bytes.remaining() / entryBytes) {
      throw Refusal.damaged(
          "it is cut short, or declares more than it holds (%s entries of %d bytes with %d bytes left)"
              .formatted(Long.toUnsignedString(count), entryBytes, bytes.remaining()));
    }
    int length = (int) count * entryBytes;
    ByteBuffer part = bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + length);
    return part;
  }

  public String text(long length) {
    return UTF_8.decode(take(length, 1)).toString();
  }

  private ByteBuffer need(int count) {
    if (bytes.remaining() < count) {
      throw Refusal.damaged("it is cut short");
    }
    return bytes;
  }
}
