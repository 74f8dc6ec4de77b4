package dev.cordwood.engine.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/// Numbers the nodes of a tree in which each holds its children, without recursion.
public final class NestedTree {
  /// Says what one node does.
  @FunctionalInterface
  public interface Reader<T> {
    /// `id` is the node's own number, and `number` gives one to each of its children.
    Node read(T node, int id, ToIntFunction<T> number);
  }

  private NestedTree() {}

  /// The nodes by their numbers, breadth-first from the root at 0.
  public static <T> List<Node> flatten(T root, Reader<T> reader) {
    List<T> found = new ArrayList<>(List.of(root));
    ToIntFunction<T> number =
        child -> {
          found.add(child);
          return Limits.check(found.size(), Limits.MAX_TREE_NODES, "or more nodes in one tree") - 1;
        };
    List<Node> nodes = new ArrayList<>();
    while (nodes.size() < found.size()) {
      nodes.add(reader.read(found.get(nodes.size()), nodes.size(), number));
    }
    return nodes;
  }

  /// Adds the tree that hangs from `root`.
  public static <T> void add(TreeSink sink, int output, int round, T root, Reader<T> reader) {
    List<Node> nodes = flatten(root, reader);
    sink.addTree(output, round, nodes.size(), 0, nodes::get);
  }
}
