package dev.cordwood.testkit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// A decision tree as plain objects, which belong to no module under test.
///
/// @param output the output that it adds to, or [#ALL_OUTPUTS]
/// @param round its boosting round
/// @param nodes the root first; a node's number is its place here
@SuppressWarnings("ArrayRecordComponent") // Equal only with the same arrays, which is enough.
public record TestTree(int output, int round, List<Node> nodes) {
  public static final int ALL_OUTPUTS = -1;

  /// A split or a leaf.
  public sealed interface Node {
    /// The training weight that reached it, or NaN.
    float cover();
  }

  /// Which values go left: the `members`, or without such a set those up to the `threshold`.
  public record Condition(
      int column,
      double threshold,
      double @Nullable [] members,
      boolean missingGoesLeft,
      boolean zeroIsMissing) {
    public static Condition atMost(int column, double threshold, boolean missingGoesLeft) {
      return new Condition(column, threshold, null, missingGoesLeft, false);
    }
  }

  /// An inner node, with the numbers of its children.
  public record Split(Condition condition, int left, int right, float cover) implements Node {
    public Split(Condition condition, int left, int right) {
      this(condition, left, right, Float.NaN);
    }
  }

  /// It has one value, or one for each output. With a `linear` model, the value serves only when an
  /// input of that is missing.
  public record Leaf(float[] values, @Nullable Linear linear, float cover) implements Node {
    public Leaf(float... values) {
      this(values, null, Float.NaN);
    }
  }

  /// A constant plus weighted columns.
  public record Linear(double constant, int[] columns, double[] weights) {}
}
