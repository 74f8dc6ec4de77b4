package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;

/// The descents that are under way in one call.
final class DirectDescents {
  /// The most descents at once.
  static final int CAPACITY = Math.max(512, VectorSupport.BLOCK_ROWS);

  private static final Scratch.Slot<DirectDescents> SLOT =
      new Scratch.Slot<>(Long.BYTES + 2 * Integer.BYTES, DirectDescents::new);

  /// The word of the node that each has reached.
  final long[] words;

  /// Where each goes next.
  final int[] places;

  /// The numbers of the unfinished.
  final int[] live;

  /// Written so that the loads of a prefetch are not dropped as unused.
  long prefetched;

  private DirectDescents(int capacity) {
    words = new long[capacity];
    places = new int[capacity];
    live = new int[capacity];
  }

  static DirectDescents of(Scratch scratch) {
    return scratch.reserve(SLOT, CAPACITY);
  }
}
