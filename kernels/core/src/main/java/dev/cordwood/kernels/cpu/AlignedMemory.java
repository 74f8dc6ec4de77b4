package dev.cordwood.kernels.cpu;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// Memory in which no vector lies across two cache lines, which would double the time to load it. A
/// heap array cannot be aligned. The collector frees it, and every access is checked.
public final class AlignedMemory {
  private static final int CACHE_LINE = 64;
  private static final Class<?> NATIVE = allocate(1).getClass();

  private AlignedMemory() {}

  /// Filled with zeros.
  public static MemorySegment allocate(long bytes) {
    return Arena.ofAuto().allocate(bytes, CACHE_LINE);
  }

  /// Tells the compiler the segment's exact class. It would otherwise go by the Vector API's type
  /// profile, which all code in the process shares and pollutes.
  public static MemorySegment exact(MemorySegment segment) {
    if (segment.getClass() != NATIVE) {
      throw new AssertionError();
    }
    return segment;
  }
}
