package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Node;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A split with the nodes below it, or a leaf. [Tree#root] gives those of a forest, and a
/// [ModelBuilder] makes a forest of those from the static methods here.
///
/// A node is immutable and lives on the heap, so it outlasts its forest. What only a split has
/// throws [IllegalStateException] for a leaf, and the other way round. The methods that make a node
/// throw [IllegalArgumentException] for a value that makes no sense.
public final class TreeNode {
  static final int NO_ID = -1;

  /// The numbers of a split's children mean nothing here.
  private final Node node;

  private final @Nullable TreeNode left;
  private final @Nullable TreeNode right;

  /// The nodes from here down, with a shared one counted for each of its parents.
  private final int size;

  TreeNode(Node node, @Nullable TreeNode left, @Nullable TreeNode right) {
    this.node = node;
    this.left = left;
    this.right = right;
    this.size = left == null || right == null ? 1 : 1 + left.size + right.size;
    require(size <= Limits.MAX_TREE_NODES, "a tree has at most 16,777,216 nodes");
  }

  /// A leaf with one value, or one for each of the forest's outputs. They are kept as float32.
  public static TreeNode leaf(double... values) {
    require(values.length > 0, "a leaf needs a value");
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = leafValue(values[i]);
    }
    return of(floats.length == 1 ? new Node.Leaf(floats[0]) : new Node.VectorLeaf(floats));
  }

  /// A leaf whose value is `intercept` plus each feature times its coefficient, or `ifMissing`
  /// where one of those features is missing.
  public static TreeNode linearLeaf(
      double intercept, Map<Integer, Double> coefficients, double ifMissing) {
    int[] features = coefficients.keySet().stream().mapToInt(TreeNode::checked).toArray();
    double[] weights = coefficients.values().stream().mapToDouble(weight -> weight).toArray();
    require(features.length > 0, "a linear leaf needs a coefficient");
    require(
        Double.isFinite(intercept) && Arrays.stream(weights).allMatch(Double::isFinite),
        "a linear leaf's intercept and coefficients must be finite");
    return of(new Node.LinearLeaf(leafValue(ifMissing), intercept, features, weights));
  }

  /// Sends a row left if its feature is at most the threshold. For "below", pass
  /// `Math.nextDown(threshold)`. A missing value goes right, but see [#withMissingGoesLeft].
  public static TreeNode split(int feature, double threshold, TreeNode left, TreeNode right) {
    require(!Double.isNaN(threshold), "a threshold cannot be NaN");
    return of(new Node.NumericSplit(checked(feature), threshold, false, false, 0, 0), left, right);
  }

  /// Sends a row left if its feature equals one of the categories, which are codes where it [has
  /// labels][ModelBuilder#categories]. A missing value goes right, but see [#withMissingGoesLeft].
  public static TreeNode categorySplit(
      int feature, double[] categories, TreeNode left, TreeNode right) {
    require(Arrays.stream(categories).allMatch(Double::isFinite), "categories must be finite");
    double[] members =
        Arrays.stream(categories).map(code -> code + 0.0).sorted().distinct().toArray();
    return of(new Node.CategorySplit(checked(feature), members, false, 0, 0), left, right);
  }

  /// This split, with missing values sent left or not.
  public TreeNode withMissingGoesLeft(boolean goesLeft) {
    return with(
        asSplit() instanceof Node.CategorySplit set
            ? new Node.CategorySplit(feature(), set.members(), goesLeft, 0, 0)
            : new Node.NumericSplit(feature(), threshold(), goesLeft, zeroIsMissing(), 0, 0));
  }

  /// This split at a threshold, with [#zeroIsMissing] or without.
  public TreeNode withZeroIsMissing(boolean isMissing) {
    return with(new Node.NumericSplit(feature(), threshold(), missingGoesLeft(), isMissing, 0, 0));
  }

  /// This node with a [#cover]. A split that is given none gets the sum of its children's.
  public TreeNode withCover(double cover) {
    require(!(cover < 0), "a cover cannot be negative");
    return new TreeNode(new Node(node.body(), id(), (float) cover, node.gain()), left, right);
  }

  /// This split with a [#gain].
  public TreeNode withGain(double gain) {
    return new TreeNode(new Node(asSplit(), id(), node.cover(), (float) gain), left, right);
  }

  /// This node with an [#id], from 0 to below 16,777,216.
  public TreeNode withId(int id) {
    require(id >= 0 && id < Limits.MAX_TREE_NODES, "an id must be from 0 to below 16,777,216");
    return new TreeNode(new Node(node.body(), id, node.cover(), node.gain()), left, right);
  }

  /// Whether it is a leaf, rather than a split.
  public boolean isLeaf() {
    return left == null;
  }

  /// Whether it is a split by [#categories], rather than at a [#threshold].
  public boolean isCategorical() {
    return node.body() instanceof Node.CategorySplit;
  }

  /// The place in a row of the value that a split tests. From [Forest#featureCount] up, it is a
  /// value that the forest derives from the row, such as one of CatBoost's counters.
  public int feature() {
    return asSplit().column();
  }

  /// The largest value that goes left. It holds for a `double`, even where the source library
  /// rounds its input to float32 first.
  public double threshold() {
    if (asSplit() instanceof Node.NumericSplit numeric) {
      return numeric.threshold();
    }
    throw new IllegalStateException("a split by categories has no threshold");
  }

  /// The values that go left, ascending.
  public double[] categories() {
    if (asSplit() instanceof Node.CategorySplit set) {
      return set.members().clone();
    }
    throw new IllegalStateException("a split at a threshold has no categories");
  }

  /// Whether a split sends a missing value left.
  public boolean missingGoesLeft() {
    return asSplit().missingGoesLeft();
  }

  /// Whether a split takes a value within 1e-35 of 0 as missing, as LightGBM's can.
  public boolean zeroIsMissing() {
    return asSplit() instanceof Node.NumericSplit numeric && numeric.zeroIsMissing();
  }

  /// The child of a split for the rows that pass its test.
  public TreeNode left() {
    return child(left);
  }

  /// The child of a split for the other rows.
  public TreeNode right() {
    return child(right);
  }

  /// What a leaf adds to its tree's [output][Tree#output], or to each output. A linear leaf adds
  /// this only where one of its features is missing.
  public double[] values() {
    return switch (asLeaf()) {
      case Node.VectorLeaf vector -> {
        double[] values = new double[vector.values().length];
        Arrays.setAll(values, output -> vector.values()[output]);
        yield values;
      }
      case Node.LinearLeaf linear -> new double[] {linear.fallback()};
      default -> new double[] {((Node.Leaf) node.body()).value()};
    };
  }

  /// What a linear leaf multiplies each of its features by; empty for any other leaf.
  public Map<Integer, Double> coefficients() {
    Map<Integer, Double> coefficients = new LinkedHashMap<>();
    if (asLeaf() instanceof Node.LinearLeaf linear) {
      for (int term = 0; term < linear.columns().length; term++) {
        coefficients.merge(linear.columns()[term], linear.weights()[term], Double::sum);
      }
    }
    return Collections.unmodifiableMap(coefficients);
  }

  /// The constant term of a leaf that has [#coefficients].
  public double intercept() {
    if (asLeaf() instanceof Node.LinearLeaf linear) {
      return linear.constant();
    }
    throw new IllegalStateException("only a linear leaf has an intercept");
  }

  /// The training rows, or their weight, that reached it; NaN if unknown. SHAP values need it.
  public double cover() {
    return node.cover();
  }

  /// How much a split lowered the training loss; NaN if unknown.
  public double gain() {
    if (isLeaf()) {
      throw notASplit();
    }
    return node.gain();
  }

  /// Its number in the source library, which [Output#LEAF] gives for a leaf. A new node has -1, and
  /// a forest then numbers it by its place, level by level from the root at 0.
  public int id() {
    return node.sourceId();
  }

  Node node() {
    return node;
  }

  private static TreeNode of(Node.Body leaf) {
    return new TreeNode(new Node(leaf, NO_ID, Float.NaN, 0), null, null);
  }

  private static TreeNode of(Node.Split split, TreeNode left, TreeNode right) {
    return new TreeNode(new Node(split, NO_ID), requireNonNull(left), requireNonNull(right));
  }

  private TreeNode with(Node.Split split) {
    return new TreeNode(node.withBody(split), left, right);
  }

  private Node.Split asSplit() {
    if (node.body() instanceof Node.Split split) {
      return split;
    }
    throw notASplit();
  }

  private Node.Body asLeaf() {
    if (!isLeaf()) {
      throw new IllegalStateException("the node is a split, and only a leaf has that");
    }
    return node.body();
  }

  private static TreeNode child(@Nullable TreeNode child) {
    if (child == null) {
      throw notASplit();
    }
    return child;
  }

  private static IllegalStateException notASplit() {
    return new IllegalStateException("the node is a leaf, and only a split has that");
  }

  private static int checked(int feature) {
    require(feature >= 0, "features count from 0");
    return feature;
  }

  private static float leafValue(double value) {
    require(Float.isFinite((float) value), "a leaf's value must be finite in float32");
    return (float) value;
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }
}
