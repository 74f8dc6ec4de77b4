package dev.cordwood.trainer.boost.grow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Reuses histograms, and bounds the memory of those that waiting leaves keep for subtraction.
final class HistogramPool {
  private static final long BUDGET_BYTES = 128L << 20;

  private final int length;
  private final Deque<long[]> free = new ArrayDeque<>();
  private final Map<Integer, long[]> byNode = new HashMap<>();

  HistogramPool(int length) {
    this.length = length;
  }

  /// Gives the node a histogram, whose content is arbitrary.
  long[] lend(int node) {
    long[] histogram = free.isEmpty() ? new long[length] : free.pop();
    byNode.put(node, histogram);
    return histogram;
  }

  long[] of(int node) {
    return requireNonNull(byNode.get(node));
  }

  /// Makes the parent's histogram its child's, and returns it, if the parent still has one.
  long @Nullable [] handOn(int parent, int child) {
    long[] histogram = byNode.remove(parent);
    if (histogram != null) {
      byNode.put(child, histogram);
    }
    return histogram;
  }

  boolean isOverBudget() {
    return (long) byNode.size() * length * Long.BYTES > BUDGET_BYTES;
  }

  void takeBack(int node) {
    long[] histogram = byNode.remove(node);
    if (histogram != null) {
      free.push(histogram);
    }
  }
}
