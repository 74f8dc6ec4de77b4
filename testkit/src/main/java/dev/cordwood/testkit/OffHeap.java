package dev.cordwood.testkit;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// Copies arrays into an arena, by calls that Java 21 and later releases share.
public final class OffHeap {
  private OffHeap() {}

  public static MemorySegment copyOf(float[] values, Arena arena) {
    return copyOf(MemorySegment.ofArray(values), arena);
  }

  public static MemorySegment copyOf(byte[] values, Arena arena) {
    return copyOf(MemorySegment.ofArray(values), arena);
  }

  private static MemorySegment copyOf(MemorySegment array, Arena arena) {
    return arena.allocate(array.byteSize(), Long.BYTES).copyFrom(array);
  }
}
