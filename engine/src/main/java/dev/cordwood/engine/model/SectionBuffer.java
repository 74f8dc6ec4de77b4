package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.LittleEndian;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/// A section while it grows, as little-endian 32-bit words.
final class SectionBuffer {
  private static final int MAX_WORDS = Integer.MAX_VALUE - 8;

  private int[] words = new int[16];
  private int size;

  void addInt(int value) {
    if (size == words.length) {
      Limits.check(size + 1L, MAX_WORDS, "words in one section");
      words = Arrays.copyOf(words, (int) Math.min(MAX_WORDS, size + size / 2L));
    }
    words[size++] = value;
  }

  void addFloat(float value) {
    addInt(Float.floatToRawIntBits(value));
  }

  void addDouble(double value) {
    addLong(Double.doubleToRawLongBits(value));
  }

  void addLong(long bits) {
    addInt((int) bits);
    addInt((int) (bits >>> Integer.SIZE));
  }

  long byteSize() {
    return (long) size * Integer.BYTES;
  }

  void copyTo(MemorySegment target) {
    MemorySegment.copy(
        MemorySegment.ofArray(words), ValueLayout.JAVA_INT, 0, target, LittleEndian.I32, 0, size);
  }
}
