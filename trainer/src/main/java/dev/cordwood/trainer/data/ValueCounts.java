package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.Draws;
import java.io.Serializable;
import java.util.Arrays;

/// How often each value occurs, until there are more distinct values than a limit. Zeros of both
/// signs are one value, and NaN is not counted.
final class ValueCounts implements Serializable {
  private static final long serialVersionUID = 1;

  private final int limit;
  private long[] keys = new long[4];

  /// 0 marks a free slot. No slots are left once the limit was passed.
  private long[] counts = new long[4];

  private int size;

  ValueCounts(int limit) {
    this.limit = limit;
  }

  /// Whether it still holds every value.
  boolean isComplete() {
    return size <= limit;
  }

  void add(double value, long count) {
    if (Double.isNaN(value) || !isComplete()) {
      return;
    }
    long key = Double.doubleToRawLongBits(value + 0.0);
    int slot = slotOf(key);
    size += counts[slot] == 0 ? 1 : 0;
    keys[slot] = key;
    counts[slot] += count;
    if (!isComplete()) {
      giveUp();
    } else if (2 * size > keys.length) {
      grow();
    }
  }

  void merge(ValueCounts other) {
    if (!other.isComplete()) {
      giveUp();
    }
    addAll(other.keys, other.counts);
  }

  Distribution distribution() {
    double[] values = new double[size];
    for (int slot = 0, found = 0; found < size; slot++) {
      if (counts[slot] > 0) {
        values[found++] = Double.longBitsToDouble(keys[slot]);
      }
    }
    Arrays.sort(values);
    long[] ordered = new long[size];
    for (int i = 0; i < size; i++) {
      ordered[i] = counts[slotOf(Double.doubleToRawLongBits(values[i]))];
    }
    return new Distribution(values, ordered);
  }

  private int slotOf(long key) {
    int slot = (int) Draws.bits(key, 0) & (keys.length - 1);
    while (counts[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldCounts = counts;
    keys = new long[2 * oldKeys.length];
    counts = new long[keys.length];
    size = 0;
    addAll(oldKeys, oldCounts);
  }

  private void addAll(long[] moreKeys, long[] moreCounts) {
    for (int slot = 0; slot < moreKeys.length; slot++) {
      if (moreCounts[slot] > 0) {
        add(Double.longBitsToDouble(moreKeys[slot]), moreCounts[slot]);
      }
    }
  }

  private void giveUp() {
    size = limit + 1;
    keys = new long[0];
    counts = keys;
  }
}
