package dev.cordwood.engine;

import java.util.concurrent.atomic.AtomicIntegerArray;

/// Counts the calls in progress without locking or allocating. Threads count on different cache
/// lines, so that many cores do not queue for one.
final class CallCounter {
  private static final int STRIPES =
      Integer.highestOneBit(4 * Runtime.getRuntime().availableProcessors());

  /// 128 bytes, since processors fetch cache lines in pairs.
  private static final int SPACING = 32;

  private final AtomicIntegerArray counts = new AtomicIntegerArray((STRIPES + 1) * SPACING);

  void enter() {
    counts.getAndIncrement(ownStripe());
  }

  /// Must be called by the thread that entered.
  void leave() {
    leave(ownStripe());
  }

  /// Ends, from any thread, a call that a thread with this [#ownStripe] entered.
  void leave(int stripe) {
    counts.getAndDecrement(stripe);
  }

  /// Whether every call that entered before this one began has left.
  boolean isIdle() {
    for (int stripe = 1; stripe <= STRIPES; stripe++) {
      if (counts.get(stripe * SPACING) != 0) {
        return false;
      }
    }
    return true;
  }

  /// The first line is left to the array's length, which every thread reads.
  static int ownStripe() {
    return (1 + (int) (Thread.currentThread().threadId() & (STRIPES - 1))) * SPACING;
  }
}
