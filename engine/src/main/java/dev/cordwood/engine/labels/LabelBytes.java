package dev.cordwood.engine.labels;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// One label at a time as UTF-8, in memory that is reused, so that hashing allocates nothing.
public final class LabelBytes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final byte[] NONE = {};

  /// The most characters of a `long`.
  private static final int MAX_DIGITS = 20;

  private byte[] bytes = NONE;
  private int length;
  private boolean isAscii;

  LabelBytes set(String label) {
    int count = label.length();
    byte[] into = room(count);
    int allBits = 0;
    for (int i = 0; i != count; i++) {
      char c = label.charAt(i);
      into[i] = (byte) c;
      allBits |= c;
    }
    isAscii = allBits < 0x80;
    length = isAscii ? count : encode(label);
    return this;
  }

  /// The number's digits, as [Long#toString(long)] writes them.
  LabelBytes set(long whole) {
    byte[] into = room(MAX_DIGITS);
    length = whole < 0 ? 2 : 1;
    for (long rest = whole / 10; rest != 0; rest /= 10) {
      length++;
    }
    long rest = whole;
    for (int at = length - 1; at >= 0; at--, rest /= 10) {
      into[at] = (byte) ('0' + Math.abs(rest % 10));
    }
    if (whole < 0) {
      into[0] = '-';
    }
    isAscii = true;
    return this;
  }

  /// Turns the digits of a whole number into those of a float.
  LabelBytes addPointZero() {
    byte[] into = room(length + 2);
    into[length++] = '.';
    into[length++] = '0';
    return this;
  }

  int length() {
    return length;
  }

  boolean isAscii() {
    return isAscii;
  }

  long word(int at) {
    return (long) LONGS.get(bytes, at);
  }

  long halfWord(int at) {
    return Integer.toUnsignedLong((int) INTS.get(bytes, at));
  }

  long octet(int at) {
    return bytes[at] & 0xFF;
  }

  /// As [String#getBytes], which writes `?` for half of a surrogate pair. Returns the length.
  private int encode(String label) {
    byte[] into = room(Math.multiplyExact(3, label.length()));
    int at = 0;
    for (int i = 0; i < label.length(); ) {
      int point = label.codePointAt(i);
      i += Character.charCount(point);
      if (point < 0x80) {
        into[at++] = (byte) point;
      } else if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        into[at++] = '?';
      } else {
        int following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        into[at++] = (byte) ((0xFF80 >> following) | (point >> (6 * following)));
        for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
          into[at++] = (byte) (0x80 | ((point >> shift) & 0x3F));
        }
      }
    }
    return at;
  }

  private byte[] room(int count) {
    if (bytes.length < count) {
      bytes = Arrays.copyOf(bytes, Math.max(count, 2 * bytes.length));
    }
    return bytes;
  }
}
