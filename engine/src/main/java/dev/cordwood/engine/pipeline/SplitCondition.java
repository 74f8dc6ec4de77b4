package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;

/// The question that a source's split asks of its value.
final class SplitCondition {
  private final boolean isSet;
  private final double[] points;
  private final boolean missingGoesLeft;

  SplitCondition(Node.Split split) {
    this.isSet = split instanceof Node.CategorySplit;
    this.missingGoesLeft = split.missingGoesLeft();
    this.points =
        switch (split) {
          case Node.CategorySplit set ->
              Arrays.stream(set.members()).map(member -> member + 0.0).sorted().toArray();
          case Node.NumericSplit numeric when !numeric.zeroIsMissing() ->
              new double[] {numeric.threshold()};
          default -> throw Refusal.unsupported("a pipeline's split cannot take zero as missing");
        };
    if (points.length > 0 && Double.isNaN(points[points.length - 1])) {
      throw Refusal.damaged("a split compares with NaN");
    }
  }

  boolean isSet() {
    return isSet;
  }

  /// The threshold, or the members in ascending order.
  double[] points() {
    return points;
  }

  boolean goesLeft(double value) {
    if (Double.isNaN(value)) {
      return missingGoesLeft;
    }
    return isSet ? Arrays.binarySearch(points, value + 0.0) >= 0 : value <= points[0];
  }

  /// The same question, of a column.
  Node.Split on(int column, int left, int right) {
    return isSet
        ? new Node.CategorySplit(column, points, missingGoesLeft, left, right)
        : new Node.NumericSplit(column, points[0], missingGoesLeft, false, left, right);
  }
}
