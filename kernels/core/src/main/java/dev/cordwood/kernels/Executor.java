package dev.cordwood.kernels;

/// A forest made ready to score. All threads share it, and each call brings its own [Scratch].
public interface Executor {
  /// Sums the leaves of `count` rows, at most one block.
  void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch);

  /// Finds the leaves of `count` rows, at most one block.
  void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch);
}
