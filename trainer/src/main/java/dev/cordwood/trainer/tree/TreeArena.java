package dev.cordwood.trainer.tree;

import dev.cordwood.engine.model.Node;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/// A growing tree as parallel arrays. Node 0 is the root, and a split's right child comes just
/// after its left one. Nodes are never removed, so their numbers can index other arrays.
public final class TreeArena {
  public static final int ROOT = 0;

  private static final int NO_CHILD = -1;
  private static final double[] NO_MEMBERS = {};

  private int[] lefts = {};
  private int[] depths = {};
  private int[] features = {};
  private double[] thresholds = {};
  private double[][] members = {};
  private boolean[] missingLeft = {};
  private double[] values = {};
  private double[] weights = {};
  private double[] gains = {};
  private int size;

  /// A tree of one leaf, whose value is 0.
  public TreeArena() {
    addLeaf(0);
  }

  /// Makes the tree one leaf again, and keeps its memory.
  public void reset() {
    size = 0;
    addLeaf(0);
  }

  public int nodeCount() {
    return size;
  }

  public int leafCount() {
    return (size + 1) / 2;
  }

  public boolean isLeaf(int node) {
    return lefts[Objects.checkIndex(node, size)] == NO_CHILD;
  }

  public int depth(int node) {
    return depths[node];
  }

  public double value(int leaf) {
    return values[leaf];
  }

  public void setValue(int leaf, double value) {
    requireLeaf(leaf);
    values[leaf] = value;
  }

  /// Counts rows that reached a node, which become its cover.
  public void addWeight(int node, double weight) {
    weights[node] += weight;
  }

  /// Turns a leaf into a split that sends `x <= threshold` left, and returns the left child.
  public int split(int leaf, int feature, double threshold, boolean missingGoesLeft, double gain) {
    requireLeaf(leaf);
    int left = addLeaf(depths[leaf] + 1);
    addLeaf(depths[leaf] + 1);
    lefts[leaf] = left;
    features[leaf] = feature;
    thresholds[leaf] = threshold;
    missingLeft[leaf] = missingGoesLeft;
    gains[leaf] = gain;
    return left;
  }

  /// Turns a leaf into a split that sends some category codes left, and returns the left child. All
  /// other values go right, missing ones too.
  public int splitByCategory(int leaf, int feature, double[] codes, double gain) {
    if (codes.length == 0) {
      throw new IllegalArgumentException("a split needs a category to send left");
    }
    int left = split(leaf, feature, Double.NaN, false, gain);
    members[leaf] = codes.clone();
    Arrays.sort(members[leaf]);
    return left;
  }

  /// The leaf that a row reaches, as it does in a forest whose category codes must match exactly.
  public int leafOf(double[] row) {
    int node = ROOT;
    for (int left; (left = lefts[node]) != NO_CHILD; ) {
      double value = row[features[node]];
      double threshold = thresholds[node];
      if (Double.isNaN(threshold) || Double.isNaN(value)) {
        boolean member = Arrays.binarySearch(members[node], value + 0.0) >= 0;
        node = member || missingLeft[node] ? left : left + 1;
      } else {
        node = left + (value <= threshold ? 0 : 1);
      }
    }
    return node;
  }

  /// Writes the splits, in the order in which they were made. Values and weights are left to the
  /// tree's owner.
  public void writeSplits(StateWriter out) {
    out.writeList(
        IntStream.range(0, size)
            .filter(node -> !isLeaf(node))
            .boxed()
            .sorted(Comparator.comparingInt(node -> lefts[node]))
            .toList(),
        node -> {
          out.writeInt(node);
          out.writeInt(features[node]);
          out.writeDouble(gains[node]);
          out.writeDoubles(members[node]);
          out.writeDouble(thresholds[node]);
          out.writeBoolean(missingLeft[node]);
        });
  }

  /// The tree that [#writeSplits] wrote, with the same node numbers.
  public static TreeArena readSplits(StateReader in, int featureCount) {
    TreeArena tree = new TreeArena();
    for (int splits = in.readInt(); splits > 0; splits--) {
      int node = in.readInt();
      int feature = Objects.checkIndex(in.readInt(), featureCount);
      double gain = in.readDouble();
      double[] codes = in.readDoubles();
      double threshold = in.readDouble();
      boolean missingGoesLeft = in.readBoolean();
      in.require(Double.isNaN(threshold) == (codes.length > 0), "a split is of neither kind");
      int unused =
          codes.length > 0
              ? tree.splitByCategory(node, feature, codes, gain)
              : tree.split(node, feature, threshold, missingGoesLeft, gain);
    }
    return tree;
  }

  /// A node as a forest builder takes it.
  public Node node(int node) {
    int left = lefts[node];
    Node.Body body;
    if (isLeaf(node)) {
      body = new Node.Leaf((float) values[node]);
    } else if (members[node].length > 0) {
      body = new Node.CategorySplit(features[node], members[node], false, left, left + 1);
    } else {
      body =
          new Node.NumericSplit(
              features[node], thresholds[node], missingLeft[node], false, left, left + 1);
    }
    return new Node(body, node, (float) weights[node], (float) gains[node]);
  }

  /// A snapshot of all nodes.
  public List<Node> nodes() {
    return IntStream.range(0, size).mapToObj(this::node).toList();
  }

  private int addLeaf(int depth) {
    if (size == lefts.length) {
      grow(Math.max(16, 2 * size));
    }
    lefts[size] = NO_CHILD;
    depths[size] = depth;
    members[size] = NO_MEMBERS;
    values[size] = 0;
    weights[size] = 0;
    gains[size] = 0;
    return size++;
  }

  private void grow(int capacity) {
    lefts = Arrays.copyOf(lefts, capacity);
    depths = Arrays.copyOf(depths, capacity);
    features = Arrays.copyOf(features, capacity);
    thresholds = Arrays.copyOf(thresholds, capacity);
    members = Arrays.copyOf(members, capacity);
    missingLeft = Arrays.copyOf(missingLeft, capacity);
    values = Arrays.copyOf(values, capacity);
    weights = Arrays.copyOf(weights, capacity);
    gains = Arrays.copyOf(gains, capacity);
  }

  private void requireLeaf(int node) {
    if (!isLeaf(node)) {
      throw new IllegalArgumentException("node " + node + " is not a leaf");
    }
  }
}
