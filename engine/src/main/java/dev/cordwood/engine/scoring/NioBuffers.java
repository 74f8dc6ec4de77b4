package dev.cordwood.engine.scoring;

import dev.cordwood.kernels.DenseCells;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Optional;

/// Treats what remains of a `FloatBuffer` or a `ByteBuffer` as floats, without moving its position.
/// A view such as `asFloatBuffer` or `MemorySegment.ofBuffer` would be allocated for every call.
public final class NioBuffers {
  private static final VarHandle LITTLE_ENDIAN =
      MethodHandles.byteBufferViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle BIG_ENDIAN =
      MethodHandles.byteBufferViewVarHandle(float[].class, ByteOrder.BIG_ENDIAN);

  private NioBuffers() {}

  public static int floatsIn(Buffer buffer) {
    return buffer instanceof ByteBuffer ? buffer.remaining() / Float.BYTES : buffer.remaining();
  }

  /// Whether what remains of `rows` is known to overlap `out`, a buffer of its kind or a `float[]`.
  /// A direct or read-only buffer does not say where its memory is, so two views of it pass.
  @SuppressWarnings("ReferenceEquality")
  public static boolean overlap(Buffer rows, Object out) {
    if (!rows.hasArray()) {
      return rows == out;
    }
    if (out instanceof Buffer other) {
      return other.hasArray()
          && other.array() == rows.array()
          && rows.arrayOffset() + rows.position() < other.arrayOffset() + other.limit()
          && other.arrayOffset() + other.position() < rows.arrayOffset() + rows.limit();
    }
    return rows.array() == out;
  }

  /// False for a view of a segment that is confined to another thread.
  static boolean isAccessible(Buffer buffer) {
    try {
      if (floatsIn(buffer) > 0) {
        float unused = get(buffer, 0);
      }
      return true;
    } catch (WrongThreadException e) {
      return false;
    }
  }

  /// Rows of `width` floats for a device to copy, unless their bytes would have to be swapped.
  static Optional<DenseCells> cells(Buffer buffer, int width) {
    ByteOrder order =
        buffer instanceof ByteBuffer bytes ? bytes.order() : ((FloatBuffer) buffer).order();
    return order.equals(ByteOrder.nativeOrder())
        ? Optional.of(new DenseCells(MemorySegment.ofBuffer(buffer), Float.BYTES, false, width))
        : Optional.empty();
  }

  /// `index` counts floats from the position.
  static float get(Buffer buffer, int index) {
    if (buffer instanceof ByteBuffer bytes) {
      int at = bytes.position() + index * Float.BYTES;
      return isLittleEndian(bytes)
          ? (float) LITTLE_ENDIAN.get(bytes, at)
          : (float) BIG_ENDIAN.get(bytes, at);
    }
    FloatBuffer floats = (FloatBuffer) buffer;
    return floats.get(floats.position() + index);
  }

  static void put(Buffer buffer, int index, float value) {
    if (buffer instanceof ByteBuffer bytes) {
      bytes.putFloat(bytes.position() + index * Float.BYTES, value);
    } else {
      ((FloatBuffer) buffer).put(buffer.position() + index, value);
    }
  }

  /// Fills `into` from `from` up to `to` with every `stride`th float, starting at `first`.
  static void copyStrided(Buffer source, int first, int stride, float[] into, int from, int to) {
    if (source instanceof ByteBuffer bytes) {
      copyStrided(bytes, first, stride, into, from, to);
    } else {
      copyStrided((FloatBuffer) source, first, stride, into, from, to);
    }
  }

  private static void copyStrided(
      FloatBuffer source, int first, int stride, float[] into, int from, int to) {
    for (int i = from, at = source.position() + first; i < to; i++, at += stride) {
      into[i] = source.get(at);
    }
  }

  private static void copyStrided(
      ByteBuffer source, int first, int stride, float[] into, int from, int to) {
    int start = source.position() + first * Float.BYTES;
    int step = stride * Float.BYTES;
    if (isLittleEndian(source)) {
      for (int i = from, at = start; i < to; i++, at += step) {
        into[i] = (float) LITTLE_ENDIAN.get(source, at);
      }
    } else {
      for (int i = from, at = start; i < to; i++, at += step) {
        into[i] = (float) BIG_ENDIAN.get(source, at);
      }
    }
  }

  private static boolean isLittleEndian(ByteBuffer bytes) {
    return bytes.order().equals(ByteOrder.LITTLE_ENDIAN);
  }
}
