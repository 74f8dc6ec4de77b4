package dev.cordwood.kernels.cpu;

/// Scores one row with a different tree in each byte lane.
sealed interface Lanes permits LaneKernel, LevelKernel {
  /// Writes a byte for each tree, in their order, and may write on for two more vectors.
  void run(byte[] columns, byte[] exits);
}
