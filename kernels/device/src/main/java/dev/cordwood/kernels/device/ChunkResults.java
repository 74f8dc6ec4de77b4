package dev.cordwood.kernels.device;

/// What a call wants of each row, and how that reaches its sink.
sealed interface ChunkResults permits MarginResults, LeafResults {
  /// Whether it needs the leaves' sums, rather than the leaves.
  boolean addsLeaves();

  /// The most bytes for each row that come back to the host.
  long rowBytes();

  /// Queues the kernels that follow the ranks, and the copy of their answer.
  void request(Chunk chunk);

  /// Hands the answer on, once it has come.
  void deliver(Chunk chunk);
}
