package dev.cordwood.peers;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// Passes arrays and strings to C and back, by calls that Java 21 and later releases share.
final class NativeMemory {
  private NativeMemory() {}

  static MemorySegment copyOf(float[] values, Arena arena) {
    return copyOf(MemorySegment.ofArray(values), arena);
  }

  static MemorySegment copyOf(int[] values, Arena arena) {
    return copyOf(MemorySegment.ofArray(values), arena);
  }

  static MemorySegment copyOf(double[] values, Arena arena) {
    return copyOf(MemorySegment.ofArray(values), arena);
  }

  /// As UTF-8, ended by a zero byte.
  static MemorySegment copyOf(String text, Arena arena) {
    return copyOf(MemorySegment.ofArray((text + '\0').getBytes(UTF_8)), arena);
  }

  /// Reads the zero-terminated UTF-8 at an address that C returned.
  @SuppressWarnings("restricted")
  static String stringAt(MemorySegment address) {
    MemorySegment bytes = address.reinterpret(Long.MAX_VALUE);
    long length = 0;
    while (bytes.get(JAVA_BYTE, length) != 0) {
      length++;
    }
    return new String(bytes.asSlice(0, length).toArray(JAVA_BYTE), UTF_8);
  }

  private static MemorySegment copyOf(MemorySegment array, Arena arena) {
    return arena.allocate(array.byteSize(), Long.BYTES).copyFrom(array);
  }
}
