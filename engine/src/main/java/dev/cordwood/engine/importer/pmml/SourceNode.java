package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A `Node` as the document has it. It is kept only until its tree ends.
final class SourceNode {
  static final int NO_CHILD = -1;

  /// How far, as a share of them, counts that should be equal may differ.
  static final float ROUNDING = 1e-4f;

  /// Its place among its tree's nodes, in the document's order.
  final int position;

  Condition condition = Condition.TRUE;
  List<SourceNode> children = List.of();
  int defaultChild = NO_CHILD;

  /// Its `recordCount`, or NaN.
  float cover = Float.NaN;

  /// A number, or the position of a class among its tree's; NaN if it has none.
  double score = Double.NaN;

  /// By the position of the class. Null if it has no `ScoreDistribution`.
  float @Nullable [] probabilities;

  SourceNode(int position) {
    this.position = position;
  }

  /// The records that reach it and none of its children; NaN if the counts cannot be totals.
  float ownCover() {
    float left = cover;
    for (SourceNode child : children) {
      left -= child.cover;
    }
    return left < -ROUNDING * cover ? Float.NaN : Math.max(0, left);
  }
}
