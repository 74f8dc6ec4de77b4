package dev.cordwood.engine.importer.onnx;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The trees of an ONNX ensemble, in either of its layouts, as one list of nodes.
final class OnnxTrees {
  /// In the order of their numbers in `TreeEnsemble`.
  private static final List<String> MODES =
      List.of(
          "BRANCH_LEQ",
          "BRANCH_LT",
          "BRANCH_GTE",
          "BRANCH_GT",
          "BRANCH_EQ",
          "BRANCH_NEQ",
          "BRANCH_MEMBER");

  /// What a leaf gives one output.
  record Vote(int output, double weight) {}

  /// The nodes of one tree, numbered from 0 at its root: a split, or else a leaf's votes.
  static final class Tree {
    final List<Node.@Nullable Split> splits = new ArrayList<>();
    final List<List<Vote>> votes = new ArrayList<>();
    final List<Integer> sourceIds = new ArrayList<>();

    private void add(Node.@Nullable Split split, int sourceId) {
      splits.add(split);
      votes.add(split == null ? new ArrayList<>(1) : List.of());
      sourceIds.add(sourceId);
    }

    Stream<List<Vote>> leaves() {
      return IntStream.range(0, splits.size())
          .filter(id -> splits.get(id) == null)
          .mapToObj(votes::get);
    }
  }

  private OnnxTrees() {}

  /// `TreeEnsembleRegressor` and `TreeEnsembleClassifier` list nodes by tree and node id. `prefix`
  /// starts the names of the leaves' attributes.
  static List<Tree> readListed(Operator ensemble, String prefix, Precision precision) {
    int[] treeIds = ensemble.integers("nodes_treeids");
    int count = treeIds.length;
    int[] nodeIds = ensemble.integers("nodes_nodeids", count);
    int[] columns = ensemble.integers("nodes_featureids", count);
    int[] trueIds = ensemble.integers("nodes_truenodeids", count);
    int[] falseIds = ensemble.integers("nodes_falsenodeids", count);
    int[] nanIsTrue = ensemble.flags("nodes_missing_value_tracks_true", count);
    double[] operands = ensemble.numbers("nodes_values", count);
    List<String> modes = ensemble.texts("nodes_modes");
    Operator.requireCount("nodes_modes", modes.size(), count);

    Map<Integer, Map<Integer, Integer>> numbers = new HashMap<>();
    for (int i = 0; i < count; i++) {
      Map<Integer, Integer> inTree = numbers.computeIfAbsent(treeIds[i], _ -> new HashMap<>());
      if (inTree.put(nodeIds[i], inTree.size()) != null) {
        throw Refusal.damaged("tree " + treeIds[i] + " has two nodes with id " + nodeIds[i]);
      }
    }
    Map<Integer, Tree> trees = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      Node.Split split =
          modes.get(i).equals("LEAF")
              ? null
              : split(
                  modes.get(i),
                  columns[i],
                  new double[] {precision.round(operands[i])},
                  nanIsTrue[i] != 0,
                  number(numbers, treeIds[i], trueIds[i]),
                  number(numbers, treeIds[i], falseIds[i]));
      trees.computeIfAbsent(treeIds[i], _ -> new Tree()).add(split, nodeIds[i]);
    }

    int[] voteTrees = ensemble.integers(prefix + "_treeids");
    int[] voteNodes = ensemble.integers(prefix + "_nodeids", voteTrees.length);
    int[] outputs = ensemble.integers(prefix + "_ids", voteTrees.length);
    double[] weights = ensemble.numbers(prefix + "_weights", voteTrees.length);
    for (int i = 0; i < voteTrees.length; i++) {
      int node = number(numbers, voteTrees[i], voteNodes[i]);
      Tree tree = requireNonNull(trees.get(voteTrees[i]));
      // Some exporters give splits a weight too, which the runtime ignores.
      if (tree.splits.get(node) == null) {
        tree.votes.get(node).add(new Vote(outputs[i], weights[i]));
      }
    }
    return List.copyOf(trees.values());
  }

  /// `TreeEnsemble` has one list of splits and one of leaves, and several splits may share a leaf.
  static List<Tree> readLinked(Operator ensemble, Precision precision) {
    int[] columns = ensemble.integers("nodes_featureids");
    int count = columns.length;
    double[] modes = ensemble.numbers("nodes_modes", count);
    double[][] operands = operands(ensemble, modes, precision);
    int[] nanIsTrue = ensemble.flags("nodes_missing_value_tracks_true", count);
    int[] outputs = ensemble.integers("leaf_targetids");
    double[] weights = ensemble.numbers("leaf_weights", outputs.length);
    int[] ifTrue = references(ensemble, "true", count, outputs.length);
    int[] ifFalse = references(ensemble, "false", count, outputs.length);

    List<Tree> trees = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int root : ensemble.integers("tree_roots")) {
      Tree tree = new Tree();
      List<Integer> queue = new ArrayList<>(List.of(inRange(root, count)));
      for (int at = 0; at < queue.size(); at++) {
        int node = queue.get(at);
        if (node < 0) {
          tree.add(null, ~node);
          tree.votes.getLast().add(new Vote(outputs[~node], weights[~node]));
        } else if (seen.get(node)) {
          throw Refusal.damaged("node " + node + " is reached twice, by a cycle or a shared child");
        } else {
          seen.set(node);
          int mode = (int) modes[node];
          String name = mode >= 0 && mode < MODES.size() ? MODES.get(mode) : "number " + mode;
          tree.add(
              split(
                  name,
                  columns[node],
                  operands[node],
                  nanIsTrue[node] != 0,
                  queue.size(),
                  queue.size() + 1),
              node);
          queue.add(ifTrue[node]);
          queue.add(ifFalse[node]);
        }
      }
      trees.add(tree);
    }
    return trees;
  }

  /// A split's index, or the complement of a leaf's.
  private static int[] references(Operator ensemble, String side, int splitCount, int leafCount) {
    int[] ids = ensemble.integers("nodes_" + side + "nodeids", splitCount);
    int[] isLeaf = ensemble.integers("nodes_" + side + "leafs", splitCount);
    Arrays.setAll(
        ids, i -> isLeaf[i] != 0 ? ~inRange(ids[i], leafCount) : inRange(ids[i], splitCount));
    return ids;
  }

  /// Each membership split takes the next run of `membership_values`, which ends at a NaN.
  private static double[][] operands(Operator ensemble, double[] modes, Precision precision) {
    double[] thresholds = ensemble.numbers("nodes_splits", modes.length);
    double[] members = ensemble.numbers("membership_values");
    double[][] operands = new double[modes.length][];
    for (int node = 0, next = 0; node < modes.length; node++) {
      operands[node] = new double[] {precision.round(thresholds[node])};
      if (modes[node] == MODES.indexOf("BRANCH_MEMBER")) {
        if (next >= members.length) {
          throw Refusal.damaged("membership_values has too few sets");
        }
        int start = next;
        while (next < members.length && !Double.isNaN(members[next])) {
          next++;
        }
        operands[node] = Arrays.stream(members, start, next++).map(precision::round).toArray();
      }
    }
    return operands;
  }

  private static Node.Split split(
      String mode, int column, double[] operands, boolean nanIsTrue, int ifTrue, int ifFalse) {
    return switch (mode) {
      case "BRANCH_LEQ" ->
          new Node.NumericSplit(column, operands[0], nanIsTrue, false, ifTrue, ifFalse);
      case "BRANCH_GT" ->
          new Node.NumericSplit(column, operands[0], !nanIsTrue, false, ifFalse, ifTrue);
      case "BRANCH_LT" -> Node.below(column, operands[0], nanIsTrue, ifTrue, ifFalse);
      case "BRANCH_GTE" -> Node.below(column, operands[0], !nanIsTrue, ifFalse, ifTrue);
      case "BRANCH_EQ", "BRANCH_MEMBER" ->
          new Node.CategorySplit(column, operands, nanIsTrue, ifTrue, ifFalse);
      // NaN differs from everything.
      case "BRANCH_NEQ" -> new Node.CategorySplit(column, operands, false, ifFalse, ifTrue);
      default ->
          throw Refusal.unsupported("node mode " + Refusal.quote(mode) + " is not supported");
    };
  }

  private static int number(Map<Integer, Map<Integer, Integer>> numbers, int tree, int id) {
    Integer number = numbers.getOrDefault(tree, Map.of()).get(id);
    if (number == null) {
      throw Refusal.damaged("tree " + tree + " has no node " + id);
    }
    return number;
  }

  private static int inRange(int index, int count) {
    if (index < 0 || index >= count) {
      throw Refusal.damaged("child " + index + " is out of range, as there are " + count);
    }
    return index;
  }
}
