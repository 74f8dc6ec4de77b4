package dev.cordwood.kernels;

import java.lang.foreign.MemorySegment;

/// Memory for a caller's rows, which any thread may use.
public interface HostMemory extends AutoCloseable {
  /// It starts as zeros, and refuses every access once this is closed.
  MemorySegment segment();

  /// Waits until no device reads the memory, and frees it. It must be called only once.
  @Override
  void close();
}
