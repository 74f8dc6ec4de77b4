package dev.cordwood.trainer.boost;

import java.util.ArrayDeque;
import java.util.Deque;

/// Reuses histograms, and bounds the memory of those that waiting leaves keep for subtraction.
final class HistogramPool {
  private static final long BUDGET_BYTES = 128L << 20;

  private final int length;
  private final Deque<long[]> free = new ArrayDeque<>();
  private int lent;

  HistogramPool(int length) {
    this.length = length;
  }

  /// Its content is arbitrary.
  long[] take() {
    lent++;
    return free.isEmpty() ? new long[length] : free.pop();
  }

  boolean isOverBudget() {
    return (long) lent * length * Long.BYTES > BUDGET_BYTES;
  }

  void takeBack(OpenLeaf leaf) {
    if (leaf.histogram != null) {
      free.push(leaf.histogram);
      lent--;
      leaf.histogram = null;
    }
  }
}
