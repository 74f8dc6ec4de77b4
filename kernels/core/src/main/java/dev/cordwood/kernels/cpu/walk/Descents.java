package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;

/// The descents that are under way in one call.
///
/// Each is held as the word of the node that it has reached, rather than as its place. A step then
/// ends with the load that may miss the cache, and only a store waits for it, so that many misses
/// are in flight at once.
final class Descents {
  /// The most descents at once.
  static final int CAPACITY = Math.max(512, VectorSupport.BLOCK_ROWS);

  private static final Scratch.Slot<Descents> SLOT =
      new Scratch.Slot<>(Long.BYTES + Integer.BYTES, Descents::new);

  final long[] words;

  /// The numbers of the unfinished.
  final int[] live;

  /// Written so that the loads of a prefetch are not dropped as unused.
  long prefetched;

  private Descents(int capacity) {
    words = new long[capacity];
    live = new int[capacity];
  }

  static Descents of(Scratch scratch) {
    return scratch.reserve(SLOT, CAPACITY);
  }
}
