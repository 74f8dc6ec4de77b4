package dev.cordwood.kernels;

/// A plan together with the scratch memory of one thread. Its methods allocate nothing.
public interface Executor {
  /// Sums the leaves of `count` rows, at most one block.
  void margins(Rows rows, int firstRow, int count, MarginSink sink);

  /// Finds the leaves of `count` rows, at most one block.
  void leaves(Rows rows, int firstRow, int count, LeafSink sink);
}
