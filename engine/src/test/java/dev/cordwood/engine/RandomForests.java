package dev.cordwood.engine;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Task;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/// A seeded random forest and rows that sit on its edges. It keeps its trees as plain objects and
/// scores them itself, so it shares no code with the packing or the kernels.
final class RandomForests {
  private static final double[] SPECIAL = {
    0,
    -0.0,
    1e-36,
    -1e-36,
    1e-35f,
    -1e-35f,
    1e-34,
    -0.5,
    -1,
    0.5,
    2.999999999,
    1 << 24,
    3e9,
    1e300,
    -1e300,
    Float.MAX_VALUE,
    Float.MIN_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  record Tree(int output, int round, List<Node> nodes) {}

  final int width;
  final int outputs;
  final Arithmetic arithmetic;
  final List<Tree> trees = new ArrayList<>();

  private final SplittableRandom random;
  private final List<Double> bases;
  private final double[][] cuts;
  private final int[] categoryCounts;
  private final boolean zeroCanBeMissing;
  private final boolean linear;

  RandomForests(long seed, int treeCount, int minLeaves, int maxLeaves) {
    random = new SplittableRandom(seed);
    width = pick(1, 3, 12, 40, 150);
    outputs = pick(1, 1, 3);
    arithmetic =
        new Arithmetic(
            pick(Precision.values()), pick(Precision.values()), pick(CategoryRule.values()));
    bases = random.doubles(outputs, -2, 2).map(base -> (float) base).boxed().toList();
    zeroCanBeMissing = random.nextInt(3) == 0;
    linear = random.nextInt(5) == 0;
    cuts = new double[width][];
    Arrays.setAll(cuts, _ -> randomCuts(pick(1, 5, 40, 255, 256, 300, 5000)));
    boolean categorical = random.nextBoolean();
    categoryCounts = new int[width];
    Arrays.setAll(categoryCounts, _ -> categorical ? pick(0, 0, 4, 70, 100_000) : 0);
    boolean vectors = outputs > 1 && random.nextBoolean();
    for (int tree = 0; tree < treeCount; tree++) {
      int output = vectors && random.nextBoolean() ? PackedForest.ALL_OUTPUTS : tree % outputs;
      int leaves = random.nextInt(4) == 0 ? maxLeaves : random.nextInt(minLeaves, maxLeaves + 1);
      trees.add(new Tree(output, tree / outputs, randomTree(leaves, output)));
    }
  }

  /// Full trees of up to `maxDepth` levels, with one test on each level.
  static RandomForests symmetric(long seed, int treeCount, int maxDepth) {
    RandomForests forest = new RandomForests(seed, 0, 1, 1);
    for (int tree = 0; tree < treeCount; tree++) {
      int depth = tree % 5 == 4 ? forest.random.nextInt(maxDepth) : maxDepth;
      int output = tree % forest.outputs;
      List<Node> nodes = new ArrayList<>();
      for (int level = 0; level < depth; level++) {
        Node.Split test = forest.randomSplit(0, 0);
        while (nodes.size() < (2 << level) - 1) {
          int left = 2 * nodes.size() + 1;
          nodes.add(
              new Node(
                  switch (test) {
                    case Node.NumericSplit s ->
                        new Node.NumericSplit(
                            s.column(),
                            s.threshold(),
                            s.missingGoesLeft(),
                            s.zeroIsMissing(),
                            left,
                            left + 1);
                    case Node.CategorySplit s ->
                        new Node.CategorySplit(
                            s.column(), s.members(), s.missingGoesLeft(), left, left + 1);
                  },
                  nodes.size()));
        }
      }
      while (nodes.size() < (2 << depth) - 1) {
        nodes.add(new Node(forest.randomLeaf(output), nodes.size()));
      }
      forest.trees.add(new Tree(output, tree / forest.outputs, nodes));
    }
    return forest;
  }

  /// Trees of up to `maxDepth` levels, most of them nearly full, each split with a test of its own.
  static RandomForests bushy(long seed, int treeCount, int maxDepth) {
    RandomForests forest = new RandomForests(seed, 0, 1, 1);
    for (int tree = 0; tree < treeCount; tree++) {
      int depth = tree % 5 == 4 ? forest.random.nextInt(maxDepth) : maxDepth;
      int output =
          forest.outputs > 1 && tree % 7 == 6 ? PackedForest.ALL_OUTPUTS : tree % forest.outputs;
      List<Integer> depths = new ArrayList<>(List.of(0));
      List<Node> nodes = new ArrayList<>();
      for (int id = 0; id < depths.size(); id++) {
        if (depths.get(id) == depth || forest.random.nextInt(tree % 3 == 2 ? 4 : 30) == 0) {
          nodes.add(new Node(forest.randomLeaf(output), id));
        } else {
          nodes.add(new Node(forest.randomSplit(depths.size(), depths.size() + 1), id));
          Collections.addAll(depths, depths.get(id) + 1, depths.get(id) + 1);
        }
      }
      forest.trees.add(new Tree(output, tree / forest.outputs, nodes));
    }
    return forest;
  }

  /// Adds trees of any shape, in rounds of their own.
  void addTrees(int count, int leaves) {
    int round = trees.getLast().round() + 1;
    for (int tree = 0; tree < count; tree++) {
      trees.add(
          new Tree(tree % outputs, round + tree / outputs, randomTree(leaves, tree % outputs)));
    }
  }

  Forest build() {
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "random",
                Features.numbered(width, false),
                new Objective("none", Task.REGRESSION, Link.IDENTITY),
                arithmetic,
                bases,
                0,
                Map.of()));
    for (Tree tree : trees) {
      builder.addTree(tree.output(), tree.round(), tree.nodes().size(), 0, tree.nodes()::get);
    }
    return new Forest(builder.build(), "random");
  }

  double[] rows(int count) {
    double[] rows = new double[count * width];
    Arrays.setAll(rows, cell -> randomValue(cell % width));
    return rows;
  }

  double[] leaves(double[] rows) {
    double[] leaves = new double[rows.length / width * trees.size()];
    Arrays.setAll(
        leaves, i -> leaf(trees.get(i % trees.size()), rows, i / trees.size() * width).sourceId());
    return leaves;
  }

  double[] margins(double[] rows) {
    double[] margins = new double[rows.length / width * outputs];
    Arrays.setAll(margins, i -> margin(rows, i / outputs * width, i % outputs));
    return margins;
  }

  private double margin(double[] rows, int start, int output) {
    boolean wide = arithmetic.sums() == Precision.FLOAT64;
    double total = wide ? bases.get(output) : 0;
    float running = wide ? 0 : bases.get(output).floatValue();
    int lastRoundOfRun = 0;
    for (Tree tree : trees) {
      for (; wide && tree.round() > lastRoundOfRun; lastRoundOfRun += 16) {
        total += running;
        running = 0;
      }
      if (tree.output() == output || tree.output() == PackedForest.ALL_OUTPUTS) {
        running +=
            switch (leaf(tree, rows, start).body()) {
              case Node.Leaf leaf -> leaf.value();
              case Node.VectorLeaf leaf -> leaf.values()[output];
              case Node.LinearLeaf leaf -> linearValue(leaf, rows, start);
              case Node.Split _ -> throw new AssertionError();
            };
      }
    }
    return total + running;
  }

  private float linearValue(Node.LinearLeaf leaf, double[] rows, int start) {
    double sum = leaf.constant();
    for (int term = 0; term < leaf.columns().length; term++) {
      double x = input(rows[start + leaf.columns()[term]]);
      if (Double.isNaN(x)) {
        return leaf.fallback();
      }
      sum += leaf.weights()[term] * x;
    }
    return (float) sum;
  }

  private Node leaf(Tree tree, double[] rows, int start) {
    Node node = tree.nodes().getFirst();
    while (node.body() instanceof Node.Split split) {
      boolean left = goesLeft(split, input(rows[start + split.column()]));
      node = tree.nodes().get(left ? split.left() : split.right());
    }
    return node;
  }

  private double input(double value) {
    return arithmetic.inputs() == Precision.FLOAT32 ? (float) value : value;
  }

  private boolean goesLeft(Node.Split split, double x) {
    if (Double.isNaN(x)) {
      return split.missingGoesLeft();
    }
    if (split instanceof Node.NumericSplit numeric) {
      boolean missing = numeric.zeroIsMissing() && Math.abs(x) <= 1e-35f;
      return missing ? split.missingGoesLeft() : x <= numeric.threshold();
    }
    CategoryRule rule = arithmetic.categories();
    if ((x < 0 || x >= 1 << 24) && rule.name().contains("IN_RANGE")) {
      return rule == CategoryRule.TRUNCATE_IN_RANGE_ELSE_MISSING && split.missingGoesLeft();
    }
    double code = rule == CategoryRule.EXACT ? x : (double) (long) x;
    return Arrays.stream(((Node.CategorySplit) split).members()).anyMatch(member -> member == code);
  }

  /// Splits leaves until there are enough: the oldest for a full tree, the newest for a chain.
  private List<Node> randomTree(int leafCount, int output) {
    List<Node> nodes = new ArrayList<>(Collections.nCopies(2 * leafCount - 1, null));
    Deque<Integer> open = new ArrayDeque<>(List.of(0));
    double deepening = pick(0.0, 0.0, 0.5, 0.9, leafCount > 5000 ? 0.7 : 1.0);
    boolean covers = random.nextBoolean();
    for (int next = 1; next < nodes.size(); next += 2) {
      int id = random.nextDouble() < deepening ? open.removeLast() : open.removeFirst();
      int flip = random.nextInt(2);
      Node.Split split = randomSplit(next + flip, next + 1 - flip);
      nodes.set(id, new Node(split, id, covers ? random.nextInt(100) : Float.NaN, 1));
      open.addAll(List.of(next, next + 1));
    }
    open.forEach(id -> nodes.set(id, new Node(randomLeaf(output), id)));
    return nodes;
  }

  private Node.Split randomSplit(int left, int right) {
    int column = random.nextInt(width);
    if (categoryCounts[column] > 0 && random.nextInt(8) > 0) {
      double[] members = new double[random.nextInt(6)];
      Arrays.setAll(members, _ -> randomCode(column));
      return new Node.CategorySplit(column, members, random.nextBoolean(), left, right);
    }
    double cut = cuts[column][random.nextInt(cuts[column].length)];
    boolean zeroIsMissing = zeroCanBeMissing && random.nextBoolean();
    return new Node.NumericSplit(column, cut, random.nextBoolean(), zeroIsMissing, left, right);
  }

  private Node.Body randomLeaf(int output) {
    if (output == PackedForest.ALL_OUTPUTS) {
      float[] values = new float[outputs];
      for (int i = 0; i < outputs; i++) {
        values[i] = (float) random.nextGaussian();
      }
      return new Node.VectorLeaf(values);
    }
    float value = (float) random.nextGaussian();
    if (linear && random.nextInt(40) == 0) {
      int[] columns = random.ints(2, 0, width).toArray();
      return new Node.LinearLeaf(value, random.nextDouble(), columns, random.doubles(2).toArray());
    }
    return new Node.Leaf(value);
  }

  /// Some features are like epoch seconds, with many cuts between two neighbouring floats.
  private double[] randomCuts(int count) {
    boolean crowded = random.nextInt(3) == 0;
    double[] values = new double[count];
    Arrays.setAll(
        values,
        _ ->
            random.nextInt(30) == 0
                ? SPECIAL[random.nextInt(SPECIAL.length)]
                : crowded ? 1.7e9 + random.nextInt(20_000) + 0.5 : random.nextGaussian());
    return values;
  }

  /// A few hundred codes at most, spread over the column's range.
  private int randomCode(int column) {
    int distinct = Math.min(300, categoryCounts[column]);
    return random.nextInt(distinct) * (categoryCounts[column] / distinct);
  }

  private double randomValue(int column) {
    double near =
        categoryCounts[column] > 0 && random.nextInt(5) > 0
            ? randomCode(column)
            : cuts[column][random.nextInt(cuts[column].length)];
    return switch (random.nextInt(12)) {
      case 0 -> Double.NaN;
      case 1 -> SPECIAL[random.nextInt(SPECIAL.length)];
      case 2 -> Math.nextUp(near);
      case 3 -> Math.nextDown(near);
      case 4 -> Math.nextUp((float) near);
      case 5 -> Math.nextDown((float) near);
      case 6 -> near + random.nextGaussian();
      default -> near;
    };
  }

  private int pick(int first, int... others) {
    int choice = random.nextInt(others.length + 1);
    return choice == 0 ? first : others[choice - 1];
  }

  private double pick(double first, double... others) {
    int choice = random.nextInt(others.length + 1);
    return choice == 0 ? first : others[choice - 1];
  }

  private <T> T pick(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
