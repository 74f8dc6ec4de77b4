package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.NodeGraph.Vote;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/// Reads the nodes of an ONNX ensemble, in either of its layouts.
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

  private final Operator ensemble;
  private final Precision precision;
  private final IntUnaryOperator renumbered;

  /// `renumbered` gives the column by which splits refer to a feature.
  OnnxTrees(Operator ensemble, Precision precision, IntUnaryOperator renumbered) {
    this.ensemble = ensemble;
    this.precision = precision;
    this.renumbered = renumbered;
  }

  /// The fewest columns that an ensemble can read.
  static long width(Operator ensemble) {
    long[] columns = ensemble.longs("nodes_featureids");
    List<String> modes = ensemble.texts("nodes_modes");
    return IntStream.range(0, columns.length)
        .filter(node -> node >= modes.size() || !modes.get(node).equals("LEAF"))
        .mapToLong(node -> columns[node] + 1)
        .reduce(1, Math::max);
  }

  NodeGraph read() {
    return ensemble.type.equals("TreeEnsemble")
        ? readLinked()
        : readListed(ensemble.isClassifier() ? "class" : "target");
  }

  /// `TreeEnsembleRegressor` and `TreeEnsembleClassifier` list nodes by tree and node id. `prefix`
  /// starts the names of the leaves' attributes.
  private NodeGraph readListed(String prefix) {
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

    NodeGraph graph = new NodeGraph();
    Map<Integer, Map<Integer, Integer>> numbers = new HashMap<>();
    for (int i = 0; i < count; i++) {
      Map<Integer, Integer> inTree = numbers.computeIfAbsent(treeIds[i], key -> new HashMap<>());
      if (inTree.isEmpty()) {
        graph.addRoot(i);
      }
      if (inTree.put(nodeIds[i], i) != null) {
        throw Refusal.damaged("tree " + treeIds[i] + " has two nodes with id " + nodeIds[i]);
      }
    }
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
      graph.add(split, nodeIds[i]);
    }
    graph.setHitRates(ensemble.numbers("nodes_hitrates"));

    int[] voteTrees = ensemble.integers(prefix + "_treeids");
    int[] voteNodes = ensemble.integers(prefix + "_nodeids", voteTrees.length);
    int[] outputs = ensemble.integers(prefix + "_ids", voteTrees.length);
    double[] weights = ensemble.numbers(prefix + "_weights", voteTrees.length);
    for (int i = 0; i < voteTrees.length; i++) {
      graph.addVote(number(numbers, voteTrees[i], voteNodes[i]), new Vote(outputs[i], weights[i]));
    }
    return graph;
  }

  /// `TreeEnsemble` has one list of splits and one of leaves. In the graph, the leaves come last.
  private NodeGraph readLinked() {
    int[] columns = ensemble.integers("nodes_featureids");
    int count = columns.length;
    double[] modes = ensemble.numbers("nodes_modes", count);
    double[][] operands = operands(modes);
    int[] nanIsTrue = ensemble.flags("nodes_missing_value_tracks_true", count);
    int[] outputs = ensemble.integers("leaf_targetids");
    double[] weights = ensemble.numbers("leaf_weights", outputs.length);
    int[] ifTrue = references("true", count, outputs.length);
    int[] ifFalse = references("false", count, outputs.length);

    NodeGraph graph = new NodeGraph();
    for (int i = 0; i < count; i++) {
      int mode = (int) modes[i];
      String name = mode >= 0 && mode < MODES.size() ? MODES.get(mode) : "number " + mode;
      graph.add(split(name, columns[i], operands[i], nanIsTrue[i] != 0, ifTrue[i], ifFalse[i]), i);
    }
    for (int leaf = 0; leaf < outputs.length; leaf++) {
      graph.add(null, leaf);
      graph.addVote(count + leaf, new Vote(outputs[leaf], weights[leaf]));
    }
    Arrays.stream(ensemble.integers("tree_roots"))
        .forEach(root -> graph.addRoot(inRange(root, count)));
    return graph;
  }

  /// The number in the graph of each split's child on one side.
  private int[] references(String side, int splitCount, int leafCount) {
    int[] ids = ensemble.integers("nodes_" + side + "nodeids", splitCount);
    int[] isLeaf = ensemble.integers("nodes_" + side + "leafs", splitCount);
    Arrays.setAll(
        ids,
        i ->
            isLeaf[i] != 0 ? splitCount + inRange(ids[i], leafCount) : inRange(ids[i], splitCount));
    return ids;
  }

  /// Each membership split takes the next run of `membership_values`, which ends at a NaN.
  private double[][] operands(double[] modes) {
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

  private Node.Split split(
      String mode, int feature, double[] operands, boolean nanIsTrue, int ifTrue, int ifFalse) {
    int column = renumbered.applyAsInt(feature);
    return switch (mode) {
      case "BRANCH_LEQ" ->
          new Node.NumericSplit(column, operands[0], nanIsTrue, false, ifTrue, ifFalse);
      case "BRANCH_GT" ->
          new Node.NumericSplit(column, operands[0], !nanIsTrue, false, ifFalse, ifTrue);
      case "BRANCH_LT" -> Node.below(column, operands[0], nanIsTrue, ifTrue, ifFalse);
      case "BRANCH_GTE" -> Node.below(column, operands[0], !nanIsTrue, ifFalse, ifTrue);
      case "BRANCH_EQ", "BRANCH_MEMBER" ->
          new Node.CategorySplit(column, numbersAmong(operands), nanIsTrue, ifTrue, ifFalse);
      // NaN differs from everything.
      case "BRANCH_NEQ" ->
          new Node.CategorySplit(column, numbersAmong(operands), false, ifFalse, ifTrue);
      default ->
          throw Refusal.unsupported("node mode " + Refusal.quote(mode) + " is not supported");
    };
  }

  /// No value equals NaN.
  private static double[] numbersAmong(double[] operands) {
    return Arrays.stream(operands).filter(operand -> !Double.isNaN(operand)).toArray();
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
