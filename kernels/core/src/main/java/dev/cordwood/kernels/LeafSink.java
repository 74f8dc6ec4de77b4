package dev.cordwood.kernels;

/// Receives the leaf that a row reaches in a tree.
@FunctionalInterface
public interface LeafSink {
  /// `node` indexes the forest's packed nodes.
  void leaf(int row, int tree, int node);
}
