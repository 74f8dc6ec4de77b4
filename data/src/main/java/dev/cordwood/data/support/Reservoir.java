package dev.cordwood.data.support;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/// A uniform random sample of bounded size, by reservoir sampling. The same rows in the same order
/// give the same sample.
public final class Reservoir<T> {
  private final int capacity;
  private final List<T> kept = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private long offered;

  public Reservoir(int capacity) {
    this.capacity = capacity;
  }

  /// The row is made only if it is kept.
  public void offer(Supplier<T> row) {
    offered++;
    if (kept.size() < capacity) {
      kept.add(row.get());
      return;
    }
    long place = random.nextLong(offered);
    if (place < capacity) {
      kept.set((int) place, row.get());
    }
  }

  public List<T> rows() {
    return List.copyOf(kept);
  }
}
