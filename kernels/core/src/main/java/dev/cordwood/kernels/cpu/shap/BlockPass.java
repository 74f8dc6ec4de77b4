package dev.cordwood.kernels.cpu.shap;

/// A [Pass] of several rows at once.
interface BlockPass extends Pass {
  /// The rows' answers to a question are the bits of one long.
  int MAX_ROWS = Long.SIZE;

  /// Starts on an output of the rows with these answers to the [Questions].
  void start(long[] answers, int rowCount, int playerCount);

  /// A player's SHAP value, once all chunks have run.
  double value(int player, int row);
}
