package dev.cordwood.kernels.cpu.row;

/// Trees as a [RowKernel] compiled them.
interface LaneCode {
  /// Writes a leaf number for each tree, in their order, and may write on for two more vectors.
  void run(byte[] columns, byte[] exits);
}
