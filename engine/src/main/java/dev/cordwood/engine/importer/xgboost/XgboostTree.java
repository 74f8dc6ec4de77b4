package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// One tree of an XGBoost JSON or UBJSON model.
final class XgboostTree {
  private static final int NO_CHILD = -1;

  private final int nodeCount;
  private final int vectorLength;
  private final float weight;
  private final Json tree;
  private final Numbers lefts;
  private final Numbers rights;
  private final Numbers columns;
  private final Numbers conditions;
  private final Numbers defaultLefts;
  private final @Nullable Numbers splitTypes;
  private final @Nullable Numbers covers;
  private final @Nullable Numbers gains;

  /// For each categorical node, its place in the `categories_*` lists.
  private final Map<Integer, Integer> categoryEntries = new HashMap<>();

  private long membersRead;

  /// `weight` is the tree's dart weight, or 1.
  XgboostTree(Json tree, float weight) {
    Json parameters = tree.get("tree_param");
    this.tree = tree;
    this.weight = weight;
    this.nodeCount = parameters.get("num_nodes").integer();
    this.vectorLength = parameters.integer("size_leaf_vector", 1);
    this.lefts = tree.get("left_children").numbers(nodeCount);
    this.rights = tree.get("right_children").numbers(nodeCount);
    this.columns = tree.get("split_indices").numbers(nodeCount);
    this.conditions = tree.get("split_conditions").numbers(nodeCount);
    this.defaultLefts = tree.get("default_left").numbers(nodeCount);
    this.covers = statistic("sum_hessian");
    this.gains = statistic("loss_changes");
    Numbers types = optional("split_type");
    this.splitTypes = types != null && types.size() > 0 ? types : null;
    if (tree.has("categories_nodes")) {
      Numbers nodes = tree.get("categories_nodes").numbers();
      for (int entry = 0; entry < nodes.size(); entry++) {
        categoryEntries.put(nodes.getInt(entry), entry);
      }
    }
  }

  int nodeCount() {
    return nodeCount;
  }

  boolean hasVectorLeaves() {
    return vectorLength > 1;
  }

  Node node(int id) {
    float cover = covers == null ? Float.NaN : covers.getFloat(id);
    if (lefts.getInt(id) == NO_CHILD) {
      Node.Body leaf =
          hasVectorLeaves() ? vectorLeaf(id) : new Node.Leaf(conditions.getFloat(id) * weight);
      return new Node(leaf, id, cover, 0);
    }
    return new Node(split(id), id, cover, gains == null ? Float.NaN : gains.getFloat(id));
  }

  private Node.Split split(int id) {
    boolean missingGoesLeft = defaultLefts.getInt(id) != 0;
    int type = splitTypes == null ? 0 : splitTypes.getInt(id);
    return switch (type) {
      case 0 ->
          Node.below(
              columns.getInt(id),
              conditions.getFloat(id),
              missingGoesLeft,
              lefts.getInt(id),
              rights.getInt(id));
      // XGBoost sends members right, so the sides are swapped.
      case 1 ->
          new Node.CategorySplit(
              columns.getInt(id),
              members(id),
              !missingGoesLeft,
              rights.getInt(id),
              lefts.getInt(id));
      default -> throw Refusal.unsupported("split type " + type + " is not supported");
    };
  }

  private double[] members(int id) {
    Integer entry = categoryEntries.get(id);
    if (entry == null) {
      throw Refusal.damaged("a categorical split has no categories");
    }
    Numbers all = tree.get("categories").numbers();
    int start = tree.get("categories_segments").numbers().getInt(entry);
    int size = tree.get("categories_sizes").numbers().getInt(entry);
    membersRead += size;
    if (size < 0 || membersRead > all.size()) {
      throw Refusal.damaged("its categories run past the end of their list");
    }
    double[] members = new double[size];
    Arrays.setAll(members, i -> all.getInt(start + i));
    return members;
  }

  /// Up to 3.1 every node has a row of `base_weights`. Later, a leaf's right child is its row of
  /// `leaf_weights`.
  private Node.VectorLeaf vectorLeaf(int id) {
    boolean ownRows = tree.has("leaf_weights");
    Numbers rows = tree.get(ownRows ? "leaf_weights" : "base_weights").numbers();
    int row = ownRows ? rights.getInt(id) : id;
    if (row < 0 || row >= rows.size() / vectorLength) {
      throw Refusal.damaged("leaf vector " + row + " is out of range");
    }
    float[] values = new float[vectorLength];
    for (int i = 0; i < vectorLength; i++) {
      values[i] = rows.getFloat(row * vectorLength + i) * weight;
    }
    return new Node.VectorLeaf(values);
  }

  private @Nullable Numbers statistic(String key) {
    Numbers all = optional(key);
    return all != null && all.size() == nodeCount ? all : null;
  }

  private @Nullable Numbers optional(String key) {
    return tree.has(key) ? tree.get(key).numbers() : null;
  }
}
