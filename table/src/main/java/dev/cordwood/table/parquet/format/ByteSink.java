package dev.cordwood.table.parquet.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/// A growing array of bytes, with the forms of numbers that Parquet uses.
public final class ByteSink {
  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  /// The array itself, of which [#size] bytes count.
  public byte[] array() {
    return bytes;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public void put(int oneByte) {
    makeRoom(1);
    bytes[size++] = (byte) oneByte;
  }

  public void put(byte[] from, int start, int length) {
    makeRoom(length);
    System.arraycopy(from, start, bytes, size, length);
    size += length;
  }

  public void putInt(int value) {
    makeRoom(Integer.BYTES);
    size += Integer.BYTES;
    setInt(size - Integer.BYTES, value);
  }

  public void setInt(int at, int value) {
    for (int i = 0; i < Integer.BYTES; i++) {
      bytes[at + i] = (byte) (value >>> (Byte.SIZE * i));
    }
  }

  /// Seven bits in each byte, the lowest first.
  public void putVarint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  /// Appends bytes for the caller to fill, little-endian.
  public ByteBuffer claim(int length) {
    makeRoom(length);
    size += length;
    return ByteBuffer.wrap(bytes, size - length, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void makeRoom(int length) {
    if (length > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, length), 2 * size));
    }
  }
}
