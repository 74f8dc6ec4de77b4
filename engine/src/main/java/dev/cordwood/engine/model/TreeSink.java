package dev.cordwood.engine.model;

import java.util.function.IntFunction;

/// Takes the trees that an importer reads, for a forest or for one ensemble of a pipeline.
public interface TreeSink {
  /// Adds the tree that hangs from `root`. Trees come in the order of their rounds.
  ///
  /// @param output the output that it adds to, or `PackedForest.ALL_OUTPUTS` for vector leaves
  /// @param idCount nodes are numbered below this
  /// @param nodes gives the node with a number
  void addTree(int output, int round, int idCount, int root, IntFunction<Node> nodes);
}
