package dev.cordwood.engine.model;

/// A node as an importer or trainer describes it to the [ForestBuilder].
///
/// @param body what the node does
/// @param sourceId its number in the source library, which the leaf output reports
/// @param cover the training weight that reached it, or NaN; a split's then comes from its leaves
/// @param gain the gain of its split, 0 for a leaf, or NaN
@SuppressWarnings("ArrayRecordComponent") // Bodies are handed over once and never compared.
public record Node(Body body, int sourceId, float cover, float gain) {
  public Node(Body body, int sourceId) {
    this(body, sourceId, Float.NaN, Float.NaN);
  }

  public Node withBody(Body body) {
    return new Node(body, sourceId, cover, gain);
  }

  /// The split that sends `x < bound` left.
  public static Split below(
      int column, double bound, boolean missingGoesLeft, int ifBelow, int ifNot) {
    // No number is below minus infinity, which `<=` can only say with the sides swapped.
    return bound == Double.NEGATIVE_INFINITY
        ? new NumericSplit(
            column, Double.POSITIVE_INFINITY, !missingGoesLeft, false, ifNot, ifBelow)
        : new NumericSplit(column, Math.nextDown(bound), missingGoesLeft, false, ifBelow, ifNot);
  }

  /// A split or a leaf.
  public sealed interface Body {}

  /// A test of one input column. Children are the numbers by which the tree is asked for them.
  public sealed interface Split extends Body {
    int column();

    boolean missingGoesLeft();

    int left();

    int right();

    /// The same test, with its children under other numbers.
    Split withChildren(int left, int right);
  }

  /// `x <= threshold` goes left.
  public record NumericSplit(
      int column,
      double threshold,
      boolean missingGoesLeft,
      boolean zeroIsMissing,
      int left,
      int right)
      implements Split {
    @Override
    public Split withChildren(int left, int right) {
      return new NumericSplit(column, threshold, missingGoesLeft, zeroIsMissing, left, right);
    }
  }

  /// Members go left. They may come in any order.
  public record CategorySplit(
      int column, double[] members, boolean missingGoesLeft, int left, int right) implements Split {
    @Override
    public Split withChildren(int left, int right) {
      return new CategorySplit(column, members, missingGoesLeft, left, right);
    }
  }

  /// Adds a value to the tree's output.
  public record Leaf(float value) implements Body {}

  /// Adds one value to each output.
  public record VectorLeaf(float[] values) implements Body {}

  /// Adds `constant` plus the weighted columns, or `fallback` when one of them is missing.
  public record LinearLeaf(float fallback, double constant, int[] columns, double[] weights)
      implements Body {}
}
