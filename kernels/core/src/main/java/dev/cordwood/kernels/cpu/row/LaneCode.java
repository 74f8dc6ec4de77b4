package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;

/// Trees as a [RowKernel] compiled them.
interface LaneCode {
  /// Writes a leaf number for each tree, in their order, and may write on for two more vectors.
  void run(Rows rows, int row, byte[] columns, byte[] exits, Scratch scratch);
}
