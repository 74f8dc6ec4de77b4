package dev.cordwood.parity;

import static dev.cordwood.parity.EdgeRows.WIDTH;
import static dev.cordwood.parity.EdgeRows.doubles;
import static dev.cordwood.parity.EdgeRows.floats;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.peers.OnnxMessage;
import dev.cordwood.peers.OnnxPeer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Builds ONNX ensembles and demands ONNX Runtime's answers.
class OnnxParityTest {
  private static final int FOREST_TREES = 6;
  private static final List<String> MODES =
      List.of("BRANCH_LEQ", "BRANCH_LT", "BRANCH_GTE", "BRANCH_GT", "BRANCH_EQ", "BRANCH_NEQ");

  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, List<Integer>> integers = new HashMap<>();
  private final List<String> modes = new ArrayList<>();
  private final List<Float> operands = new ArrayList<>();
  private final List<Float> weights = new ArrayList<>();

  /// The tree whose leaves all have a weight for every output.
  private int fullTree = -1;

  @ParameterizedTest
  @CsvSource({
    "1, SUM, NONE", "1, AVERAGE, LOGISTIC", "1, AVERAGE, PROBIT", "1, MIN, NONE", "1, MAX, NONE",
    "3, SUM, SOFTMAX", "3, SUM, LOGISTIC", "3, MAX, SOFTMAX_ZERO", "3, AVERAGE, NONE",
        "3, MIN, NONE"
  })
  void regressors(int targets, String aggregate, String transform) {
    fullTree = transform.equals("SOFTMAX_ZERO") ? -1 : 2;
    boolean probabilities = transform.equals("PROBIT");
    for (int tree = 0; tree < 4; tree++) {
      growRandomly(tree, 0, "target", targets, probabilities ? 0.05 : -1, probabilities ? 0.4 : 1);
    }
    OnnxMessage node =
        ensemble("TreeEnsembleRegressor", "target", "scores")
            .attribute("n_targets", targets)
            .attribute("aggregate_function", aggregate)
            .attribute("post_transform", transform);
    if (!transform.equals("SOFTMAX_ZERO")) {
      node.floats("base_values", List.of(0.01f, -1f, 2f).subList(0, targets));
    }
    compare(node, false, edgeRows());
  }

  /// This runtime wrongly skips `LOGISTIC` when no weight is negative. `OnnxImportTest` has that
  /// case.
  @ParameterizedTest
  @CsvSource({
    "2, 1, 0, 0, NONE", "2, 1, -0.3, 0, LOGISTIC", "2, 1, 0, 1, NONE", "2, 1, -0.3, 0, NONE",
        "2, 1, -0.3, 1, LOGISTIC",
    "2, 1, -0.3, 2, NONE", "2, 1, -0.3, 2, LOGISTIC", "3, 3, 0, 0, NONE", "3, 3, -0.3, 3, SOFTMAX",
        "3, 3, -0.3, 3, LOGISTIC"
  })
  void classifiers(int classes, int weighted, double lowest, int bases, String transform) {
    for (int tree = 0; tree < 4; tree++) {
      growRandomly(tree, 0, "class", weighted, lowest, 0.3);
    }
    OnnxMessage node =
        ensemble("TreeEnsembleClassifier", "class", "labels", "scores")
            .integers("classlabels_int64s", IntStream.range(0, classes).boxed().toList())
            .attribute("post_transform", transform);
    if (bases > 0) {
      node.floats("base_values", List.of(0.05f, -0.1f, 0.2f).subList(0, bases));
    }
    compare(node, true, edgeRows());
  }

  /// Each tree is grown on a bootstrap sample until every leaf holds one row, so it spans several
  /// blocks of nodes, and each feature has tens of thousands of cuts.
  @Test
  void aLargeFullyGrownRandomForest() {
    EdgeRows data = new EdgeRows(70_000);
    int trees = FOREST_TREES;
    for (int tree = 0; tree < trees; tree++) {
      growFully(
          tree, new int[1], random.ints(70_000, 0, 70_000).distinct().toArray(), data, 1f / trees);
    }
    assertThat(modes.size() / trees).isGreaterThan(PackedNode.BLOCK_NODES);
    OnnxMessage node =
        ensemble("TreeEnsembleClassifier", "class", "labels", "scores")
            .integers("classlabels_int64s", List.of(0, 1, 2));
    compare(node, true, doubles(floats(Arrays.copyOf(new EdgeRows(5000).values, 5000 * WIDTH))));
  }

  @Test
  void theLinkedLayoutWithMembership() {
    OnnxMessage node =
        OnnxMessage.node(OnnxMessage.ML_DOMAIN, "TreeEnsemble", "rows", "scores")
            .attribute("n_targets", 2)
            .attribute("aggregate_function", 0)
            .integers("tree_roots", List.of(0, 3))
            .byteTensor("nodes_modes", new byte[] {6, 2, 5, 6, 1})
            .integers("nodes_featureids", List.of(0, 1, 2, 3, 4))
            .floatTensor("nodes_splits", List.of(0f, 0.5f, 1f, 0f, -1f))
            .floatTensor("membership_values", List.of(1f, -0.5f, 2f, Float.NaN, 0f, Float.NaN))
            .integers("nodes_missing_value_tracks_true", List.of(1, 0, 0, 0, 1))
            .integers("nodes_truenodeids", List.of(1, 0, 2, 3, 5))
            .integers("nodes_trueleafs", List.of(0, 1, 1, 1, 1))
            .integers("nodes_falsenodeids", List.of(2, 1, 3, 4, 0))
            .integers("nodes_falseleafs", List.of(0, 1, 1, 0, 1))
            .integers("leaf_targetids", List.of(0, 1, 0, 1, 1, 0))
            .floatTensor("leaf_weights", List.of(1f, 2f, 4f, 8f, 16f, 32f));
    compare(OnnxMessage.model(WIDTH, 5, false, List.of(node)), false, edgeRows());
  }

  @Test
  void anOperatorThatCannotBeHonouredIsNamed() {
    growRandomly(0, 0, "target", 1, -1, 1);
    OnnxMessage trees = ensemble("TreeEnsembleRegressor", "target", "margins");
    byte[] model =
        OnnxMessage.model(
            WIDTH, 3, false, List.of(trees, OnnxMessage.node("", "Erf", "margins", "scores")));
    assertThatThrownBy(() -> Forest.load(model))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("'Erf'");
  }

  private static void compare(OnnxMessage node, boolean labels, double[] rows) {
    compare(OnnxMessage.model(WIDTH, 3, labels, List.of(node)), labels, rows);
  }

  private static void compare(byte[] model, boolean labels, double[] rows) {
    try (OnnxPeer peer = new OnnxPeer(model, WIDTH);
        Forest forest = Forest.load(model)) {
      if (forest.treeCount() == FOREST_TREES) {
        assertThat(forest.roundCount()).as("a part of a random forest means nothing").isEqualTo(1);
      }
      Parity.check(Scorer.builder(forest), rows, doubles(peer.predict(floats(rows))), 1e-5, 1);
      if (labels) {
        Parity.checkExact(
            Scorer.builder(forest).output(Output.LABEL), rows, peer.labels(floats(rows)));
      }
    }
  }

  /// Operands are halves, so these rows are on them, beside them, or missing.
  private double[] edgeRows() {
    double[] rows = new double[2000 * WIDTH];
    Arrays.setAll(
        rows,
        i -> {
          float half = random.nextInt(-4, 5) / 2f;
          return new double[] {Double.NaN, Math.nextUp(half), Math.nextDown(half), half, half, half}
              [random.nextInt(6)];
        });
    return rows;
  }

  /// Node ids are in heap order, and the nodes are listed depth-first.
  private void growRandomly(
      int tree, int id, String prefix, int outputs, double lowest, double highest) {
    if (id > 14 || (id > 0 && random.nextInt(5) == 0)) {
      addNode(tree, id, "LEAF", 0, 0, 0, 0);
      for (int output = 0; output < outputs; output++) {
        if (tree == fullTree || outputs == 1 || output == id % outputs || random.nextBoolean()) {
          addWeight(prefix, tree, id, output, (float) random.nextDouble(lowest, highest));
        }
      }
      return;
    }
    addNode(
        tree,
        id,
        MODES.get(random.nextInt(MODES.size())),
        random.nextInt(WIDTH),
        random.nextInt(-3, 4) / 2f,
        2 * id + 1,
        2 * id + 2);
    growRandomly(tree, 2 * id + 1, prefix, outputs, lowest, highest);
    growRandomly(tree, 2 * id + 2, prefix, outputs, lowest, highest);
  }

  /// Splits at a random row's value of a random feature, as extremely randomised trees do.
  private void growFully(int tree, int[] nextId, int[] rows, EdgeRows data, float vote) {
    int id = nextId[0]++;
    for (int attempt = 0; attempt < 50 && rows.length > 1; attempt++) {
      int column = random.nextInt(WIDTH);
      float cut = (float) data.values[rows[random.nextInt(rows.length)] * WIDTH + column];
      IntPredicate goesLeft = row -> (float) data.values[row * WIDTH + column] <= cut;
      int[] left = Arrays.stream(rows).filter(goesLeft).toArray();
      if (left.length > 0 && left.length < rows.length) {
        int index = modes.size();
        addNode(tree, id, "BRANCH_LEQ", column, cut, id + 1, 0);
        growFully(tree, nextId, left, data, vote);
        integers.get("nodes_falsenodeids").set(index, nextId[0]);
        growFully(
            tree, nextId, Arrays.stream(rows).filter(goesLeft.negate()).toArray(), data, vote);
        return;
      }
    }
    addNode(tree, id, "LEAF", 0, 0, 0, 0);
    for (int output = 0; output < 3; output++) {
      addWeight(
          "class",
          tree,
          id,
          output,
          output == Math.clamp(Math.round(data.signal[rows[0]]) + 1, 0, 2) ? vote : 0);
    }
  }

  private void addNode(
      int tree, int id, String mode, int column, float operand, int ifTrue, int ifFalse) {
    modes.add(mode);
    operands.add(operand);
    Map.of(
            "treeids",
            tree,
            "nodeids",
            id,
            "featureids",
            column,
            "truenodeids",
            ifTrue,
            "falsenodeids",
            ifFalse,
            "missing_value_tracks_true",
            random.nextInt(2))
        .forEach((name, value) -> add("nodes_" + name, value));
  }

  private void addWeight(String prefix, int tree, int id, int output, float weight) {
    add(prefix + "_treeids", tree);
    add(prefix + "_nodeids", id);
    add(prefix + "_ids", output);
    weights.add(weight);
  }

  private void add(String attribute, int value) {
    integers.computeIfAbsent(attribute, key -> new ArrayList<>()).add(value);
  }

  private OnnxMessage ensemble(String operator, String prefix, String... outputs) {
    OnnxMessage node = OnnxMessage.node(OnnxMessage.ML_DOMAIN, operator, "rows", outputs);
    integers.forEach(node::integers);
    return node.texts("nodes_modes", modes)
        .floats("nodes_values", operands)
        .floats(prefix + "_weights", weights);
  }
}
