package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/// Counts what the calling thread allocates on the heap. A vector that the JIT fails to keep in a
/// register shows up here.
public final class Allocations {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private Allocations() {}

  public static long bytesOf(Runnable calls) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    calls.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /// How soon the JIT is done depends on the machine, so this repeats the calls until a round of
  /// them allocates nothing.
  public static void assertNoneOnceWarm(Runnable calls) {
    assertNoneOnceWarm(1, calls);
  }

  /// As [#assertNoneOnceWarm(Runnable)], with `repeats` runs of `calls` in each round.
  public static void assertNoneOnceWarm(int repeats, Runnable calls) {
    long start = System.nanoTime();
    long bytes;
    do {
      bytes = 0;
      for (int run = 0; run < repeats; run++) {
        bytes += bytesOf(calls);
      }
    } while (bytes > 0 && System.nanoTime() - start < PATIENCE.toNanos());
    assertThat(bytes).as("the bytes that warm calls allocate").isZero();
  }
}
