package dev.cordwood.engine.exporter.xgboost;

import dev.cordwood.engine.exporter.AdditiveForest;
import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.exporter.ScalarTree;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;

/// One tree as XGBoost's parallel lists: breadth-first, with each right child after its sibling.
final class XgboostTreeWriter {
  private static final int NO_CHILD = -1;

  private final AdditiveForest forest;
  private final List<Node> nodes = new ArrayList<>();
  private final int[] lefts;
  private final int[] parents;
  private final float[] conditions;

  XgboostTreeWriter(Export export, AdditiveForest forest, ScalarTree tree) {
    this.forest = forest;
    List<Node> given = tree.nodes();
    lefts = new int[given.size()];
    parents = new int[lefts.length];
    conditions = new float[lefts.length];
    parents[0] = Integer.MAX_VALUE;
    nodes.add(given.get(0));
    for (int id = 0; id < lefts.length; id++) {
      lefts[id] = NO_CHILD;
      switch (nodes.get(id).body()) {
        case Node.NumericSplit split when !Export.divertsZero(split) -> {
          // XGBoost asks `x < condition`.
          conditions[id] = Math.nextUp(PackedNode.narrow(split.threshold()));
          addChildren(id, given.get(split.left()), given.get(split.right()));
        }
        // XGBoost sends members right.
        case Node.CategorySplit split ->
            addChildren(id, given.get(split.right()), given.get(split.left()));
        case Node.NumericSplit unused -> throw export.lacks("splits that count zero as missing");
        case Node.LinearLeaf unused -> throw export.lacks("linear leaves");
        default -> conditions[id] = (float) tree.value(nodes.get(id));
      }
    }
  }

  static void writeInts(JsonGenerator json, String name, IntStream values) {
    json.writeArrayPropertyStart(name);
    values.forEach(json::writeNumber);
    json.writeEndArray();
  }

  /// Notes in `categorical` the features that the tree splits by category.
  void write(JsonGenerator json, int id, int featureCount, BitSet categorical) {
    json.writeStartObject().writeNumberProperty("id", id);
    json.writeObjectPropertyStart("tree_param");
    json.writeStringProperty("num_deleted", "0").writeStringProperty("size_leaf_vector", "1");
    json.writeStringProperty("num_feature", "" + featureCount);
    json.writeStringProperty("num_nodes", "" + lefts.length).writeEndObject();
    writeInts(json, "parents", Arrays.stream(parents));
    writeInts(json, "left_children", Arrays.stream(lefts));
    writeInts(
        json,
        "right_children",
        Arrays.stream(lefts).map(left -> left == NO_CHILD ? left : left + 1));
    writeInts(
        json,
        "split_indices",
        ids().map(at -> nodes.get(at).body() instanceof Node.Split split ? split.column() : 0));
    writeInts(json, "split_type", ids().map(at -> isCategorical(at) ? 1 : 0));
    writeInts(json, "default_left", ids().map(at -> missingGoesLeft(at) ? 1 : 0));
    writeFloats(json, "split_conditions", at -> conditions[at]);
    writeFloats(json, "base_weights", at -> lefts[at] == NO_CHILD ? conditions[at] : 0);
    writeFloats(json, "loss_changes", at -> nodes.get(at).gain());
    writeFloats(json, "sum_hessian", at -> nodes.get(at).cover());
    writeCategories(json, categorical);
    json.writeEndObject();
  }

  private void writeCategories(JsonGenerator json, BitSet categorical) {
    List<int[]> sets = new ArrayList<>();
    IntStream.Builder starts = IntStream.builder();
    int total = 0;
    for (Node node : nodes) {
      if (node.body() instanceof Node.CategorySplit split) {
        categorical.set(split.column());
        sets.add(forest.codes(split).toArray());
        starts.add(total);
        total += split.members().length;
      }
    }
    writeInts(json, "categories_nodes", ids().filter(this::isCategorical));
    writeInts(json, "categories_segments", starts.build());
    writeInts(json, "categories_sizes", sets.stream().mapToInt(set -> set.length));
    writeInts(json, "categories", sets.stream().flatMapToInt(Arrays::stream));
  }

  /// A statistic that the source did not record is written as 0.
  private void writeFloats(JsonGenerator json, String name, IntToDoubleFunction values) {
    json.writeArrayPropertyStart(name);
    ids()
        .mapToDouble(values)
        .forEach(value -> json.writeNumber(Double.isNaN(value) ? 0 : (float) value));
    json.writeEndArray();
  }

  private void addChildren(int parent, Node left, Node right) {
    lefts[parent] = nodes.size();
    Arrays.fill(parents, nodes.size(), nodes.size() + 2, parent);
    nodes.add(left);
    nodes.add(right);
  }

  private boolean missingGoesLeft(int id) {
    return nodes.get(id).body() instanceof Node.Split split
        && split.missingGoesLeft() != isCategorical(id);
  }

  private boolean isCategorical(int id) {
    return nodes.get(id).body() instanceof Node.CategorySplit;
  }

  private IntStream ids() {
    return IntStream.range(0, lefts.length);
  }
}
