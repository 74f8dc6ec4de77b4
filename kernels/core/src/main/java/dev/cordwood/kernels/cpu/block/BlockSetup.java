package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;

/// Work that is done once for each block, on behalf of many trees.
interface BlockSetup {
  /// Whether its memory is within bounds.
  boolean fits();

  /// The cycles for a block of that many rows.
  double cost(int rowCount);

  /// Leaves its result in the scratch memory.
  void run(byte[] columns, int count, Scratch scratch);
}
