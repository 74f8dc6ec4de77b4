package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;

/// The memory that a chunk passes through, in the order of its steps.
final class ChunkBuffers {
  /// An answer may start with a count of this many bytes.
  static final int HEADER_BYTES = 8;

  /// In bytes, but for `margins`, which is a count.
  record Sizes(
      long staging, long input, long cells, long ranks, long margins, long window, long answer) {
    long deviceBytes() {
      return input + cells + ranks + margins * (Float.BYTES + Double.BYTES) + window + answer;
    }

    Sizes times(int rows) {
      return new Sizes(
          staging * rows,
          input * rows,
          cells * rows,
          ranks * rows,
          margins * rows,
          window * rows,
          answer * rows);
    }

    Sizes withWindow(long bytes) {
      return new Sizes(staging, input, cells, ranks, margins, bytes, answer);
    }

    /// The least that holds both.
    Sizes union(Sizes other) {
      return new Sizes(
          Math.max(staging, other.staging),
          Math.max(input, other.input),
          Math.max(cells, other.cells),
          Math.max(ranks, other.ranks),
          Math.max(margins, other.margins),
          Math.max(window, other.window),
          Math.max(answer, other.answer));
    }
  }

  final Sizes sizes;
  final PinnedMemory staging;
  final DeviceMemory input;
  final DeviceMemory cells;
  final DeviceMemory ranks;
  final DeviceMemory running;
  final DeviceMemory totals;

  /// A word for each row in each of some consecutive trees.
  final DeviceMemory window;

  final DeviceMemory answer;
  final PinnedMemory hostAnswer;

  ChunkBuffers(DeviceArena arena, Sizes sizes) {
    this.sizes = sizes;
    staging = arena.allocatePinned(sizes.staging);
    input = arena.allocate(sizes.input);
    cells = arena.allocate(sizes.cells);
    ranks = arena.allocate(sizes.ranks);
    running = arena.allocate(sizes.margins * Float.BYTES);
    totals = arena.allocate(sizes.margins * Double.BYTES);
    window = arena.allocate(sizes.window);
    answer = arena.allocate(HEADER_BYTES + sizes.answer);
    hostAnswer = arena.allocatePinned(HEADER_BYTES + sizes.answer);
  }
}
