package dev.cordwood.engine.exporter;

import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.Precision;
import java.util.List;
import java.util.stream.IntStream;

/// What one tree adds to one output of an [AdditiveForest]: `(offset + leaf) * factor`.
///
/// @param nodes breadth-first, which is how splits number their children
/// @param sums the precision in which the offset is added
public record ScalarTree(
    int output, List<Node> nodes, double offset, double factor, Precision sums) {
  /// The nodes of a tree that adds nothing.
  static final List<Node> NOTHING = List.of(new Node(new Node.Leaf(0), 0, 1, 0));

  static List<Node> nodesOf(TreeNodes tree) {
    return IntStream.range(0, tree.shape.size()).mapToObj(tree::node).toList();
  }

  /// A leaf's value. For a linear leaf, that is its fallback.
  public double value(Node node) {
    return shifted(
        switch (node.body()) {
          case Node.Leaf leaf -> leaf.value();
          case Node.VectorLeaf leaf -> leaf.values()[output];
          case Node.LinearLeaf leaf -> leaf.fallback();
          case Node.Split unused -> throw new AssertionError("a split has no value");
        });
  }

  /// What a leaf's constant becomes.
  public double shifted(double constant) {
    return sums.round(sums.round(offset) + constant) * factor;
  }
}
