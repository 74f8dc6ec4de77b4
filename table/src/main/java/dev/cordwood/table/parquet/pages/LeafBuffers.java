package dev.cordwood.table.parquet.pages;

import java.util.HashMap;
import java.util.Map;

/// The arrays that each leaf's reader passes on to that of the next row group. They live long
/// enough to be promoted, so new ones for each group would fill the old generation with garbage.
public final class LeafBuffers {
  /// One leaf's.
  static final class Held {
    byte[] page = {};
    final LeafValues dictionary = new LeafValues();
  }

  private final Map<Integer, Held> idle = new HashMap<>();

  synchronized Held take(int leaf) {
    Held held = idle.remove(leaf);
    return held == null ? new Held() : held;
  }

  synchronized void giveBack(int leaf, Held held) {
    idle.put(leaf, held);
  }

  public synchronized void clear() {
    idle.clear();
  }
}
