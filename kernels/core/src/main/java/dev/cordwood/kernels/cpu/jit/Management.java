package dev.cordwood.kernels.cpu.jit;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What the module `jdk.management` tells of this JVM. A runtime from `jlink` may lack it, and it
/// takes tens of milliseconds to load, so a small job never comes here.
final class Management {
  static final long UNKNOWN = -1;

  private static final boolean PRESENT = isPresent();

  private Management() {}

  /// What this thread has allocated on the heap so far, or [#UNKNOWN], as on a virtual thread.
  static long allocatedBytes() {
    return PRESENT ? Beans.allocatedBytes() : UNKNOWN;
  }

  /// Whether this thread is known to have allocated nothing since [#allocatedBytes] gave `mark`.
  static boolean allocatedNothingSince(long mark) {
    return mark != UNKNOWN && allocatedBytes() == mark;
  }

  /// This thread's CPU time, or else the wall clock. Only differences have a meaning.
  static long cpuNanos() {
    long nanos = PRESENT ? Beans.cpuNanos() : UNKNOWN;
    return nanos == UNKNOWN ? System.nanoTime() : nanos;
  }

  /// The value in force of a HotSpot flag, wherever it was set.
  static Optional<String> flag(String name) {
    return PRESENT ? Beans.flag(name) : Optional.empty();
  }

  private static boolean isPresent() {
    try {
      MethodHandles.lookup().findClass("com.sun.management.ThreadMXBean");
      MethodHandles.lookup().findClass("com.sun.management.HotSpotDiagnosticMXBean");
      return true;
    } catch (ClassNotFoundException | IllegalAccessException | SecurityException absent) {
      return false;
    }
  }

  /// Loaded only if the module is present.
  private static final class Beans {
    private static final @Nullable ThreadMXBean THREADS =
        ManagementFactory.getThreadMXBean() instanceof ThreadMXBean bean ? bean : null;

    static long allocatedBytes() {
      return THREADS != null && THREADS.isThreadAllocatedMemorySupported()
          ? THREADS.getCurrentThreadAllocatedBytes()
          : UNKNOWN;
    }

    static long cpuNanos() {
      return THREADS != null
              && THREADS.isCurrentThreadCpuTimeSupported()
              && !Thread.currentThread().isVirtual()
          ? THREADS.getCurrentThreadCpuTime()
          : UNKNOWN;
    }

    static Optional<String> flag(String name) {
      try {
        HotSpotDiagnosticMXBean hotSpot =
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return hotSpot == null
            ? Optional.empty()
            : Optional.of(hotSpot.getVMOption(name).getValue());
      } catch (IllegalArgumentException | SecurityException unavailable) {
        return Optional.empty();
      }
    }
  }
}
