package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Node;
import java.util.AbstractList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;

/// A grown tree's nodes in 28 bytes each. A run keeps all its trees until it ends, and those of a
/// random forest have millions of nodes.
final class CompactNodes extends AbstractList<Node> implements RandomAccess {
  private static final int LEAF = -1;

  private final int[] columns;
  private final int[] lefts;
  private final int[] sourceIds;

  /// A leaf's value, or a split's threshold.
  private final double[] values;

  private final float[] covers;
  private final float[] gains;
  private final BitSet missingGoesLeft = new BitSet();
  private final Map<Integer, double[]> members = new HashMap<>();

  CompactNodes(List<Node> nodes) {
    int count = nodes.size();
    this.columns = new int[count];
    this.lefts = new int[count];
    this.sourceIds = new int[count];
    this.values = new double[count];
    this.covers = new float[count];
    this.gains = new float[count];
    for (int at = 0; at < count; at++) {
      Node node = nodes.get(at);
      sourceIds[at] = node.sourceId();
      covers[at] = node.cover();
      gains[at] = node.gain();
      if (node.body() instanceof Node.Split split) {
        columns[at] = split.column();
        lefts[at] = split.left();
        missingGoesLeft.set(at, split.missingGoesLeft());
        switch (split) {
          case Node.NumericSplit test -> values[at] = test.threshold();
          case Node.CategorySplit set -> members.put(at, set.members());
        }
      } else {
        columns[at] = LEAF;
        values[at] = ((Node.Leaf) node.body()).value();
      }
    }
  }

  @Override
  public int size() {
    return columns.length;
  }

  @Override
  public Node get(int at) {
    return new Node(body(at), sourceIds[at], covers[at], gains[at]);
  }

  private Node.Body body(int at) {
    if (columns[at] == LEAF) {
      return new Node.Leaf((float) values[at]);
    }
    int left = lefts[at];
    double[] set = members.get(at);
    return set == null
        ? new Node.NumericSplit(
            columns[at], values[at], missingGoesLeft.get(at), false, left, left + 1)
        : new Node.CategorySplit(columns[at], set, missingGoesLeft.get(at), left, left + 1);
  }
}
