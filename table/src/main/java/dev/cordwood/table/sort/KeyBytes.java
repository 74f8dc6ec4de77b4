package dev.cordwood.table.sort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/// A row's sort key as it is being written. Keys compare as unsigned bytes. No cell's part is the
/// start of another's, so parts can follow each other, and inverting one reverses its order.
final class KeyBytes {
  /// The first byte of a cell's part, in ascending order.
  enum Rank {
    MINUS_INFINITY,
    NEGATIVE,
    ZERO,
    POSITIVE,
    INFINITY,
    DATE,
    TIME_OF_DAY,
    TEXT
  }

  private byte[] bytes = new byte[64];
  private int length;

  int length() {
    return length;
  }

  void clear() {
    length = 0;
  }

  /// 0 and 255 are left for missing values.
  @SuppressWarnings("EnumOrdinal") // Keys never outlive their sort.
  void add(Rank rank) {
    add(rank.ordinal() + 1);
  }

  void add(int value) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    bytes[length++] = (byte) value;
  }

  /// A signed number that fits `count` bytes.
  void addSigned(long value, int count) {
    long shifted = value + (1L << (Byte.SIZE * count - 1));
    for (int i = count - 1; i >= 0; i--) {
      add((int) (shifted >>> (Byte.SIZE * i)));
    }
  }

  /// The digits in a range of text as a decimal fraction, two to a byte. Other characters are
  /// passed over.
  void addFraction(String text, int start, int end) {
    int last = end - 1;
    while (last >= start && (text.charAt(last) < '1' || text.charAt(last) > '9')) {
      last--;
    }
    int high = 0;
    for (int at = start; at <= last; at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        continue;
      }
      if (high == 0) {
        high = (digit + 1) << 4;
      } else {
        add(high | (digit + 1));
        high = 0;
      }
    }
    // A half byte of zero ends the digits.
    add(high);
  }

  void addText(String text) {
    // UTF-8 sorts by code point and never uses 255, so this frees 0 to end the text.
    for (byte each : text.getBytes(UTF_8)) {
      add(each + 1);
    }
    add(0);
  }

  void invertFrom(int start) {
    for (int at = start; at < length; at++) {
      bytes[at] = (byte) ~bytes[at];
    }
  }

  void copyTo(ByteBuffer target) {
    target.put(bytes, 0, length);
  }
}
