package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Shapley values and interactions of one row and output by their definitions, from the forest's
/// expected value for every set of known features.
final class Coalitions {
  private final PackedForest forest;
  private final double[] row;
  private final int output;
  private final int width;

  /// By the bits of the known features.
  private final double[] expected;

  Coalitions(PackedForest forest, double[] row, int output) {
    this.forest = forest;
    this.row = row;
    this.output = output;
    this.width = row.length;
    this.expected = new double[1 << width];
    Arrays.fill(expected, forest.baseMargin(output));
    for (int tree = 0; tree < forest.treeCount(); tree++) {
      if (forest.firstOutput(tree) <= output && output < forest.endOutput(tree)) {
        add(
            tree,
            new TreeShape(forest, tree),
            0,
            IntStream.range(0, 1 << width).mapToDouble(unused -> 1).toArray());
      }
    }
  }

  /// Each feature's value, and then the bias.
  double[] values() {
    double[] values = new double[width + 1];
    values[width] = expected[0];
    for (int feature = 0; feature < width; feature++) {
      for (int known = 0; known < 1 << width; known++) {
        if ((known >> feature & 1) == 0) {
          double gain = expected[known | 1 << feature] - expected[known];
          values[feature] += gain * weight(Integer.bitCount(known), width);
        }
      }
    }
    return values;
  }

  /// The row-major matrix, with half of a pair's index on each side of the diagonal.
  double[] interactions() {
    int side = width + 1;
    double[] values = values();
    double[] matrix = new double[side * side];
    for (int a = 0; a < side; a++) {
      matrix[a * side + a] = values[a];
      for (int b = 0; a < width && b < width; b++) {
        if (a != b) {
          matrix[a * side + b] = index(1 << a, 1 << b) / 2;
          matrix[a * side + a] -= matrix[a * side + b];
        }
      }
    }
    return matrix;
  }

  private double index(int a, int b) {
    double index = 0;
    for (int known = 0; known < 1 << width; known++) {
      if ((known & (a | b)) == 0) {
        double gain =
            expected[known | a | b] - expected[known | a] - expected[known | b] + expected[known];
        index += gain * weight(Integer.bitCount(known), width - 1);
      }
    }
    return index;
  }

  /// `reach` is the weight that gets to the node, for each set of known features.
  private void add(int tree, TreeShape shape, int at, double[] reach) {
    int node = shape.node(at);
    if (shape.isLeaf(at)) {
      double value = forest.constantValue(tree, node, output);
      Arrays.setAll(expected, known -> expected[known] + reach[known] * value);
      return;
    }
    int column = forest.inputColumn(PackedNode.feature(PackedNode.tag(forest.nodes(), node)));
    boolean goesLeft = PlainWalk.goesLeft(forest, node, forest.arithmetic().input(row[column]));
    for (int child = shape.left(at); child <= shape.right(at); child++) {
      double ifKnown = goesLeft == (child == shape.left(at)) ? 1 : 0;
      double cover = forest.cover(node);
      double ifUnknown = cover == 0 ? 0 : forest.cover(shape.node(child)) / cover;
      double[] below = new double[reach.length];
      Arrays.setAll(
          below, known -> reach[known] * ((known >> column & 1) == 1 ? ifKnown : ifUnknown));
      add(tree, shape, child, below);
    }
  }

  /// The chance that just `size` given players come before one more, in a random order of all.
  private static double weight(int size, int players) {
    return factorial(size) * factorial(players - size - 1) / factorial(players);
  }

  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }
}
