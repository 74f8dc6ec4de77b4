package dev.cordwood.engine.exporter.onnx;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// A model's trees as one `TreeEnsembleRegressor`, whose results are the margins. Classifiers use
/// it too, as runtimes disagree on what `TreeEnsembleClassifier` does with two classes.
///
/// A category split is a chain of equality tests that all lead to one child. ONNX Runtime 1.21 to
/// 1.24 fuses neighbouring tests for small codes, and first compares their subtrees node by node.
/// In nested chains that takes exponential time, and it loses a later test's side for missing
/// values. A test for equality with NaN, which never holds, keeps them apart.
final class EnsembleWriter {
  /// The highest code that the runtime fuses.
  private static final int MAX_FUSED_CODE = Long.SIZE;

  /// With some 50 bytes for each, a file stays within protobuf's 2 GiB.
  private static final int MAX_ENTRIES = 40_000_000;

  private final Export export;
  private final TensorType type;
  private final ToIntFunction<Node.Split> columnOf;
  private final List<String> modes = new ArrayList<>();
  private final IntStream.Builder treeIds = IntStream.builder();
  private final IntStream.Builder nodeIds = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder operands = DoubleStream.builder();
  private final IntStream.Builder missingIsTrue = IntStream.builder();
  private final IntStream.Builder trueIds = IntStream.builder();
  private final IntStream.Builder falseIds = IntStream.builder();
  private final IntStream.Builder voteTrees = IntStream.builder();
  private final IntStream.Builder voteNodes = IntStream.builder();
  private final IntStream.Builder voteOutputs = IntStream.builder();
  private final DoubleStream.Builder votes = DoubleStream.builder();
  private int treeId;
  private int nextId;
  private int entryCount;

  /// `type` is that of the trees' input, in which `columnOf` finds a split's column.
  EnsembleWriter(Export export, TensorType type, ToIntFunction<Node.Split> columnOf) {
    this.export = export;
    this.type = type;
    this.columnOf = columnOf;
  }

  /// Adds the operator to the graph, and returns its result.
  String write(GraphWriter graph, String input, String postTransform) {
    for (int tree = 0; tree < export.treeCount; tree++) {
      // ONNX Runtime 1.21 and 1.22 misread an ensemble of nothing but equality tests.
      if (tree == 0
          && export.splits().anyMatch(Node.CategorySplit.class::isInstance)
          && export.splits().noneMatch(Node.NumericSplit.class::isInstance)) {
        addNode("BRANCH_LEQ", 0, Double.POSITIVE_INFINITY, true, 2, 1);
        addLeaf(new Node.Leaf(0), export.forest.firstOutput(tree));
      }
      addTree(new TreeNodes(export.forest, tree), export.forest.firstOutput(tree));
      endTree();
    }
    for (int output : export.outputsWithoutTrees().toArray()) {
      addLeaf(new Node.Leaf(0), output);
      endTree();
    }
    Aggregate aggregate = export.objective.aggregate();
    double[] bases = export.metadata.baseMargins().stream().mapToDouble(base -> base).toArray();
    return graph
        .node("TreeEnsembleRegressor", input)
        .ofMachineLearning()
        .with("n_targets", bases.length)
        .with("aggregate_function", aggregate.adds() ? "SUM" : aggregate.name())
        .with("post_transform", postTransform)
        .with("base_values", type, bases)
        .with("nodes_treeids", treeIds.build())
        .with("nodes_nodeids", nodeIds.build())
        .with("nodes_modes", modes)
        .with("nodes_featureids", columns.build())
        .with("nodes_values", type, operands.build().toArray())
        .with("nodes_missing_value_tracks_true", missingIsTrue.build())
        .with("nodes_truenodeids", trueIds.build())
        .with("nodes_falsenodeids", falseIds.build())
        .with("target_treeids", voteTrees.build())
        .with("target_nodeids", voteNodes.build())
        .with("target_ids", voteOutputs.build())
        .with("target_weights", type, votes.build().toArray())
        .add();
  }

  private void addTree(TreeNodes tree, int output) {
    int size = tree.shape.size();
    int[] ids = new int[size + 1];
    double[][] chains = new double[size][0];
    ids[0] = nextId;
    for (int at = 0; at < size; at++) {
      if (tree.node(at).body() instanceof Node.CategorySplit set) {
        chains[at] = chain(set, tree.shape.isLeaf(set.left()));
      }
      ids[at + 1] = ids[at] + Math.max(1, chains[at].length);
    }
    for (int at = 0; at < size; at++) {
      Node.Body body = tree.node(at).body();
      if (body instanceof Node.NumericSplit test) {
        addNode(
            "BRANCH_LEQ",
            columnOf.applyAsInt(test),
            type == TensorType.FLOAT ? PackedNode.narrow(test.threshold()) : test.threshold(),
            test.missingGoesLeft(),
            ids[test.left()],
            ids[test.right()]);
      } else if (body instanceof Node.CategorySplit set) {
        for (int link = 0; link < chains[at].length; link++) {
          addNode(
              "BRANCH_EQ",
              columnOf.applyAsInt(set),
              chains[at][link],
              set.missingGoesLeft(),
              ids[set.left()],
              link + 1 < chains[at].length ? nextId + 1 : ids[set.right()]);
        }
      } else {
        addLeaf(body, output);
      }
    }
  }

  /// The operands of a set's tests. Those that lead to a leaf may be fused with one another.
  private static double[] chain(Node.CategorySplit set, boolean leadsToLeaf) {
    double[] members = set.members().length == 0 ? new double[] {Double.NaN} : set.members();
    DoubleStream.Builder chain = DoubleStream.builder();
    for (int i = 0; i < members.length; i++) {
      chain.add(members[i]);
      if (members[i] >= 1
          && members[i] <= MAX_FUSED_CODE
          && (!leadsToLeaf || i + 1 == members.length)) {
        chain.add(Double.NaN);
      }
    }
    return chain.build().toArray();
  }

  private void addLeaf(Node.Body leaf, int firstOutput) {
    float[] values =
        switch (leaf) {
          case Node.Leaf(float value) -> new float[] {value};
          case Node.VectorLeaf vector -> vector.values();
          default -> throw export.lacks("linear leaves");
        };
    for (int i = 0; i < values.length; i++) {
      // A NaN leaf has no say in a minimum or a maximum.
      if (export.objective.aggregate().adds() || !Float.isNaN(values[i])) {
        countEntry();
        voteTrees.add(treeId);
        voteNodes.add(nextId);
        voteOutputs.add(firstOutput + i);
        votes.add(values[i]);
      }
    }
    addNode("LEAF", 0, 0, false, 0, 0);
  }

  private void addNode(
      String mode, int column, double operand, boolean nanIsTrue, int ifTrue, int ifFalse) {
    countEntry();
    treeIds.add(treeId);
    nodeIds.add(nextId++);
    modes.add(mode);
    columns.add(column);
    operands.add(operand);
    missingIsTrue.add(nanIsTrue ? 1 : 0);
    trueIds.add(ifTrue);
    falseIds.add(ifFalse);
  }

  private void endTree() {
    treeId++;
    nextId = 0;
  }

  private void countEntry() {
    if (++entryCount > MAX_ENTRIES) {
      throw export.lacks("room for over " + MAX_ENTRIES + " tests and leaf values in one file");
    }
  }
}
