package dev.cordwood.engine.model;

import dev.cordwood.kernels.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/// Small trees that give each row the half-width of its [Interval]: the exponential of a base plus
/// their leaves. They are kept apart from the forest's own, so that its margins, SHAP values and
/// exports are the same with and without an interval.
public final class Spread {
  private static final int LEAF = -1;

  private final double base;
  private final List<List<Node.Body>> trees;

  // The nodes of all trees, flat for the walk. A right child follows its sibling.
  private final int[] roots;
  private final int[] columns;
  private final int[] lefts;
  private final double[] values;
  private final boolean[] missingGoesLeft;
  private final double[][] members;

  /// A tree's root is its first node, and a right child comes just after its sibling.
  ///
  /// @throws Refusal if they are not such trees
  public Spread(double base, List<List<Node.Body>> trees) {
    this.base = requireFinite(base);
    this.trees = List.copyOf(trees);
    int count = trees.stream().mapToInt(List::size).sum();
    this.roots = new int[trees.size()];
    this.columns = new int[count];
    this.lefts = new int[count];
    this.values = new double[count];
    this.missingGoesLeft = new boolean[count];
    this.members = new double[count][0];
    for (int tree = 0, root = 0; tree < roots.length; root += trees.get(tree++).size()) {
      roots[tree] = root;
      add(trees.get(tree), root);
    }
  }

  public double base() {
    return base;
  }

  public List<List<Node.Body>> trees() {
    return trees;
  }

  /// The columns of a row that the trees read.
  public BitSet columns() {
    BitSet used = new BitSet();
    Arrays.stream(columns).filter(column -> column != LEAF).forEach(used::set);
    return used;
  }

  /// The leaves are added in float32, as in training.
  public double halfWidth(Rows rows, int row) {
    float sum = 0;
    for (int root : roots) {
      int node = root;
      while (columns[node] != LEAF) {
        node = lefts[node] + (goesLeft(node, rows.value(row, columns[node])) ? 0 : 1);
      }
      sum += (float) values[node];
    }
    return Math.exp(base + sum);
  }

  private boolean goesLeft(int node, double value) {
    if (Double.isNaN(value)) {
      return missingGoesLeft[node];
    }
    return members[node].length == 0
        ? value <= values[node]
        : Arrays.binarySearch(members[node], (double) (long) value) >= 0;
  }

  private void add(List<Node.Body> tree, int root) {
    if (tree.isEmpty()) {
      throw damaged();
    }
    for (int node = 0; node < tree.size(); node++) {
      int at = root + node;
      switch (tree.get(node)) {
        case Node.Leaf leaf -> {
          columns[at] = LEAF;
          values[at] = requireFinite(leaf.value());
        }
        case Node.Split split when isSound(split, at - root, tree.size()) -> {
          columns[at] = split.column();
          lefts[at] = root + split.left();
          missingGoesLeft[at] = split.missingGoesLeft();
          switch (split) {
            case Node.NumericSplit test -> values[at] = test.threshold();
            case Node.CategorySplit set ->
                members[at] = Arrays.stream(set.members()).sorted().toArray();
          }
        }
        default -> throw damaged();
      }
    }
  }

  private static boolean isSound(Node.Split split, int node, int nodeCount) {
    return split.column() >= 0
        && split.left() > node
        && split.left() < nodeCount - 1
        && split.right() == split.left() + 1
        && !(split instanceof Node.CategorySplit set && set.members().length == 0);
  }

  private static double requireFinite(double value) {
    if (!Double.isFinite(value)) {
      throw damaged();
    }
    return value;
  }

  private static Refusal damaged() {
    return Refusal.damaged("the trees of its interval are unsound");
  }
}
