package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.ParquetFault;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// A cursor over a range of a page, which refuses to leave it.
final class PageBytes {
  /// An array is longer than its page by this much, so that a whole word can be read anywhere.
  static final int PADDING = 16;

  /// How many of the bits that [#bitsAt] gives are sure to be the array's.
  static final int WORD_BITS = 56;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final byte[] array;
  private final int end;
  private int position;

  PageBytes(byte[] array, int start, int end) {
    this.array = array;
    this.position = start;
    this.end = end;
  }

  /// The bits from a bit of an array on.
  static long bitsAt(byte[] array, long bit) {
    return (long) WORDS.get(array, (int) (bit >>> 3)) >>> (bit & 7);
  }

  int remaining() {
    return end - position;
  }

  /// Passes some bytes, and returns the place of the first.
  int take(long length) {
    if (length < 0 || length > remaining()) {
      throw cutShort();
    }
    position += (int) length;
    return position - (int) length;
  }

  PageBytes slice(long length) {
    int start = take(length);
    return new PageBytes(array, start, position);
  }

  PageBytes copy() {
    return new PageBytes(array, position, end);
  }

  ByteBuffer buffer(long length) {
    return ByteBuffer.wrap(array, take(length), (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  int nextByte() {
    return array[take(1)] & 0xFF;
  }

  /// An unsigned little-endian number of up to four bytes.
  int nextInt(int length) {
    return (int) (bitsAt(array, 8L * take(length)) & ((1L << (Byte.SIZE * length)) - 1));
  }

  long nextVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int piece = nextByte();
      value |= (piece & 0x7FL) << shift;
      if (piece < 0x80) {
        return value;
      }
    }
    throw ParquetFault.damaged("a page has a number without an end");
  }

  long nextZigzag() {
    long zigzag = nextVarint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  static ParquetFault cutShort() {
    return ParquetFault.damaged("a page ends before its values do");
  }
}
