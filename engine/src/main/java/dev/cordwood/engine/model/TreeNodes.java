package dev.cordwood.engine.model;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// A packed tree read back as the [Node]s that a [ForestBuilder] takes. Nodes are numbered by their
/// positions in the [TreeShape].
public final class TreeNodes {
  public final TreeShape shape;

  private final PackedForest forest;
  private final boolean vector;

  public TreeNodes(PackedForest forest, int tree) {
    this.forest = forest;
    this.shape = new TreeShape(forest, tree);
    this.vector = forest.output(tree) == PackedForest.ALL_OUTPUTS;
  }

  public Node node(int at) {
    int node = shape.node(at);
    Node.Body body = shape.isLeaf(at) ? leaf(node) : split(node, shape.left(at), shape.right(at));
    return new Node(body, forest.sourceId(node), forest.cover(node), forest.gain(node));
  }

  private Node.Split split(int node, int left, int right) {
    int tag = PackedNode.tag(forest.nodes(), node);
    int column = forest.inputColumn(PackedNode.feature(tag));
    boolean missingGoesLeft = PackedNode.has(tag, PackedNode.MISSING_LEFT);
    if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
      int set = PackedNode.valueBits(forest.nodes(), node);
      double[] members =
          IntStream.range(forest.setStart(set), forest.setEnd(set))
              .mapToDouble(forest::setMember)
              .toArray();
      return new Node.CategorySplit(column, members, missingGoesLeft, left, right);
    }
    boolean zeroIsMissing = PackedNode.has(tag, PackedNode.ZERO_IS_MISSING);
    return new Node.NumericSplit(
        column, forest.threshold(node), missingGoesLeft, zeroIsMissing, left, right);
  }

  private Node.Body leaf(int node) {
    if (vector) {
      float[] values = new float[forest.outputCount()];
      for (int output = 0; output < values.length; output++) {
        values[output] = forest.vectorValue(node, output);
      }
      return new Node.VectorLeaf(values);
    }
    float value = PackedNode.value(forest.nodes(), node);
    if (!PackedNode.has(PackedNode.tag(forest.nodes(), node), PackedNode.LINEAR)) {
      return new Node.Leaf(value);
    }
    int model = PackedNode.link(forest.nodes(), node);
    Map<Boolean, List<Integer>> terms =
        IntStream.range(forest.termStart(model), forest.termEnd(model))
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    term -> forest.termFeature(term) == PackedForest.CONSTANT_TERM));
    List<Integer> weighted = requireNonNull(terms.get(false));
    return new Node.LinearLeaf(
        value,
        requireNonNull(terms.get(true)).stream().mapToDouble(forest::termWeight).sum(),
        weighted.stream().mapToInt(term -> forest.inputColumn(forest.termFeature(term))).toArray(),
        weighted.stream().mapToDouble(forest::termWeight).toArray());
  }
}
