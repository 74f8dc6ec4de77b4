package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;

/// One tree as a [BlockKernel] compiled it. It is a class rather than an interface for the cheaper
/// call, of which there is one for each tree and block.
abstract class TreeCode {
  /// A byte for each row, and room for whole-vector reads and for all the rows of a bit plane.
  private static final int EXIT_BYTES =
      Math.max(VectorSupport.BLOCK_ROWS + VectorSupport.PADDING, BitPlanes.WORDS * Long.SIZE);

  /// As many arrays for [Narrow#findExits] as its size.
  static final Scratch.Slot<byte[][]> EXITS =
      new Scratch.Slot<>(EXIT_BYTES, count -> new byte[count][EXIT_BYTES]);

  /// Writes the number of each row's leaf. It may overwrite the [#EXITS].
  abstract void findLeaves(byte[] columns, int count, int[] leaves, Scratch scratch);

  /// The cycles that it takes however few rows the block holds.
  abstract double fixedCost();

  /// The same code in new arrays; see [BlockProgram].
  abstract TreeCode copy();

  /// Code whose leaf numbers fit a byte. Such a number is called an exit.
  abstract static class Narrow extends TreeCode {
    /// Writes an exit for every row of a block, however few it holds.
    abstract void findExits(byte[] columns, byte[] exits, Scratch scratch);

    @Override
    abstract Narrow copy();

    /// Finds the exits into one of the [#EXITS], and returns that.
    final byte[] exits(byte[] columns, int array, Scratch scratch) {
      byte[] exits = scratch.get(EXITS)[array];
      findExits(columns, exits, scratch);
      return exits;
    }

    @Override
    final void findLeaves(byte[] columns, int count, int[] leaves, Scratch scratch) {
      byte[] exits = exits(columns, 0, scratch);
      for (int row = 0; row < count; row++) {
        leaves[row] = exits[row] & 0xFF;
      }
    }
  }
}
