package dev.cordwood.bench.support;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;

/// Measures this JVM's heap.
public final class Heap {
  private Heap() {}

  /// What is left after a full collection.
  public static long liveBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
