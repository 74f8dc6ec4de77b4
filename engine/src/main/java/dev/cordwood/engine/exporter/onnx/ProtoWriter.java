package dev.cordwood.engine.exporter.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/// A protobuf message, or the content of a packed field, as it is written.
final class ProtoWriter {
  // Wire types.
  private static final int VARINT = 0;
  private static final int DELIMITED = 2;
  private static final int FIXED32 = 5;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  ProtoWriter integer(int field, long value) {
    return key(field, VARINT).varint(value);
  }

  ProtoWriter float32(int field, float value) {
    return key(field, FIXED32).fixed(Float.floatToRawIntBits(value), Float.BYTES);
  }

  ProtoWriter text(int field, String text) {
    return delimited(field, text.getBytes(UTF_8));
  }

  /// A message within this one, or a packed list.
  ProtoWriter nested(int field, ProtoWriter content) {
    return delimited(field, content.bytes.toByteArray());
  }

  /// One entry of a packed list of integers.
  ProtoWriter varint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.write((int) rest | 0x80);
    }
    bytes.write((int) rest);
    return this;
  }

  /// One entry of a packed list or of raw data: the low bytes of `bits`, little-endian.
  ProtoWriter fixed(long bits, int byteCount) {
    for (int i = 0; i < byteCount; i++) {
      bytes.write((int) (bits >>> (i * Byte.SIZE)));
    }
    return this;
  }

  void writeTo(OutputStream out) throws IOException {
    bytes.writeTo(out);
  }

  private ProtoWriter delimited(int field, byte[] content) {
    key(field, DELIMITED).varint(content.length);
    bytes.writeBytes(content);
    return this;
  }

  private ProtoWriter key(int field, int wireType) {
    return varint((long) field << 3 | wireType);
  }
}
