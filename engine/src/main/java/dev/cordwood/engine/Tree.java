package dev.cordwood.engine;

import dev.cordwood.engine.inspect.NodeWords;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.TreeShape;
import java.lang.ref.Reference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/// One tree of a [Forest], to walk or to look at. The drawings are for people, and may change
/// between releases.
public final class Tree {
  /// Deeper levels of the text are not indented further.
  private static final int MAX_INDENT = 64;

  private final Forest forest;
  private final int index;
  private final TreeNodes nodes;
  private final NodeWords words;

  Tree(Forest forest, int index) {
    this.forest = forest;
    this.index = index;
    this.nodes = new TreeNodes(forest.model().packed(), index);
    this.words = new NodeWords(forest.model());
  }

  /// A copy of all its nodes, from the top.
  public TreeNode root() {
    return read(packed -> copyNodes(packed.arithmetic().inputs() == Precision.FLOAT32));
  }

  /// The output that its leaves add to; empty if each has a value for every output.
  public OptionalInt output() {
    int output = read(packed -> packed.output(index));
    return output == PackedForest.ALL_OUTPUTS ? OptionalInt.empty() : OptionalInt.of(output);
  }

  /// The number of leaves.
  public int leafCount() {
    return nodes.shape.leafCount();
  }

  /// The number of splits on the longest path.
  public int depth() {
    return nodes.shape.height();
  }

  /// One line for each node, indented under its parent.
  public String toText() {
    forest.requireOpen();
    TreeShape shape = nodes.shape;
    StringBuilder text = new StringBuilder();
    Deque<Integer> pending = new ArrayDeque<>(List.of(0));
    while (!pending.isEmpty()) {
      int at = pending.pop();
      // Left children have odd positions.
      String answer = at == 0 ? "" : at % 2 == 1 ? "yes: " : "no: ";
      text.repeat("  ", Math.min(shape.depth(at), MAX_INDENT)).append(answer);
      text.append(words.describe(nodes.node(at))).append('\n');
      if (!shape.isLeaf(at)) {
        pending.push(shape.right(at));
        pending.push(shape.left(at));
      }
    }
    return text.toString();
  }

  /// The tree in Graphviz's DOT language.
  public String toGraphviz() {
    forest.requireOpen();
    TreeShape shape = nodes.shape;
    StringBuilder dot = new StringBuilder("digraph tree {\n  node [shape=box];\n");
    for (int at = 0; at < shape.size(); at++) {
      // Graphviz reads backslashes and HTML entities inside a quoted label.
      String label =
          words
              .describe(nodes.node(at))
              .replace("\\", "\\\\")
              .replace("\"", "\\\"")
              .replace("&", "&amp;");
      dot.append(
          "  n"
              + at
              + " [label=\""
              + label
              + "\""
              + (shape.isLeaf(at) ? ", style=rounded" : "")
              + "];\n");
      if (!shape.isLeaf(at)) {
        dot.append("  n" + at + " -> n" + shape.left(at) + " [label=\"yes\"];\n");
        dot.append("  n" + at + " -> n" + shape.right(at) + " [label=\"no\"];\n");
      }
    }
    return dot.append("}\n").toString();
  }

  private TreeNode copyNodes(boolean roundsInputs) {
    TreeNode[] made = new TreeNode[nodes.shape.size()];
    // Children come after their parents.
    for (int at = made.length - 1; at >= 0; at--) {
      Node node = roundsInputs ? widened(nodes.node(at)) : nodes.node(at);
      made[at] =
          node.body() instanceof Node.Split split
              ? new TreeNode(node, made[split.left()], made[split.right()])
              : new TreeNode(node, null, null);
    }
    return made[0];
  }

  /// With a threshold that sends a `double` where its float32 goes.
  private static Node widened(Node node) {
    if (!(node.body() instanceof Node.NumericSplit split)) {
      return node;
    }
    return node.withBody(
        new Node.NumericSplit(
            split.column(),
            PackedNode.widen((float) split.threshold()),
            split.missingGoesLeft(),
            split.zeroIsMissing(),
            split.left(),
            split.right()));
  }

  private <T> T read(Function<PackedForest, T> reader) {
    forest.requireOpen();
    try {
      return reader.apply(forest.model().packed());
    } finally {
      Reference.reachabilityFence(forest);
    }
  }
}
