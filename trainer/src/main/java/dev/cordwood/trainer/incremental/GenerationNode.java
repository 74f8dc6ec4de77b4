package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.function.Consumer;

/// A node of one generation's tree.
sealed interface GenerationNode permits SplitNode, LeafNode {
  void forEachLeaf(Consumer<LeafNode> visitor);

  void write(StateWriter out);

  static GenerationNode read(StateReader in, int featureCount, int depth) {
    in.require(depth <= IncrementalSettings.MAX_DEPTH, "a tree is too deep");
    return in.readBoolean() ? LeafNode.read(in) : SplitNode.read(in, featureCount, depth);
  }
}
