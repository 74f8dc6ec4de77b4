package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;

/// Work that is done once for each block, on behalf of many trees.
interface BlockSetup {
  /// Whether its memory is within bounds.
  boolean fits();

  /// The most rows that it and its trees take in one pass.
  default int capacity() {
    return VectorSupport.BLOCK_ROWS;
  }

  /// How many times its trees' fixed cost is paid for that many rows.
  default double passes(int rowCount) {
    return Math.ceilDiv(rowCount, capacity());
  }

  /// The cycles for a block of that many rows.
  double cost(int rowCount);

  /// Leaves its result in the scratch memory.
  void run(Rows rows, int firstRow, int count, byte[] columns, Scratch scratch);
}
