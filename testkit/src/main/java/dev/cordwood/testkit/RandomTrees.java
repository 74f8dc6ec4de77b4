package dev.cordwood.testkit;

import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Linear;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/// A seeded random forest and rows that sit on its edges. It keeps its trees as plain objects and
/// scores them itself, so it shares no code with the packing or the kernels.
public class RandomTrees {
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

  /// Named as the kernels name theirs.
  private static final String[] CATEGORY_RULES = {
    "EXACT", "TRUNCATE", "TRUNCATE_IN_RANGE", "TRUNCATE_IN_RANGE_ELSE_MISSING"
  };

  public final int width;
  public final int outputs;
  public final boolean comparesDoubles;
  public final boolean sumsDoubles;
  public final String categoryRule;
  public final List<Double> bases;
  public final List<TestTree> trees = new ArrayList<>();

  private final SplittableRandom random;
  private final double[][] cuts;
  private final int[] categoryCounts;
  private final boolean zeroCanBeMissing;
  private final boolean linear;

  public RandomTrees(long seed, int treeCount, int minLeaves, int maxLeaves) {
    random = new SplittableRandom(seed);
    width = pick(1, 3, 12, 40, 150);
    outputs = pick(1, 1, 3);
    comparesDoubles = random.nextInt(2) == 1;
    sumsDoubles = random.nextInt(2) == 1;
    categoryRule = CATEGORY_RULES[random.nextInt(CATEGORY_RULES.length)];
    bases = random.doubles(outputs, -2, 2).map(base -> (float) base).boxed().toList();
    zeroCanBeMissing = random.nextInt(3) == 0;
    linear = random.nextInt(5) == 0;
    cuts = new double[width][];
    Arrays.setAll(cuts, i -> randomCuts(pick(1, 5, 40, 255, 256, 300, 5000)));
    boolean categorical = random.nextBoolean();
    categoryCounts = new int[width];
    Arrays.setAll(categoryCounts, i -> categorical ? pick(0, 0, 4, 70, 100_000) : 0);
    boolean vectors = outputs > 1 && random.nextBoolean();
    for (int tree = 0; tree < treeCount; tree++) {
      int output = vectors && random.nextBoolean() ? TestTree.ALL_OUTPUTS : tree % outputs;
      int leaves = random.nextInt(4) == 0 ? maxLeaves : random.nextInt(minLeaves, maxLeaves + 1);
      trees.add(new TestTree(output, tree / outputs, randomTree(leaves, output)));
    }
  }

  /// A forest with no trees yet.
  public RandomTrees(long seed) {
    this(seed, 0, 1, 1);
  }

  /// Adds a first run of full trees of up to `maxDepth` levels, with one test on each level.
  public RandomTrees withSymmetricTrees(int treeCount, int maxDepth) {
    for (int tree = 0; tree < treeCount; tree++) {
      int depth = tree % 5 == 4 ? random.nextInt(maxDepth) : maxDepth;
      int output = tree % outputs;
      List<Node> nodes = new ArrayList<>();
      for (int level = 0; level < depth; level++) {
        Condition condition = randomCondition();
        while (nodes.size() < (2 << level) - 1) {
          nodes.add(new Split(condition, 2 * nodes.size() + 1, 2 * nodes.size() + 2));
        }
      }
      while (nodes.size() < (2 << depth) - 1) {
        nodes.add(randomLeaf(output));
      }
      trees.add(new TestTree(output, tree / outputs, nodes));
    }
    return this;
  }

  /// Adds a first run of trees of up to `maxDepth` levels, most of them nearly full, each split
  /// with a test of its own.
  public RandomTrees withBushyTrees(int treeCount, int maxDepth) {
    for (int tree = 0; tree < treeCount; tree++) {
      int depth = tree % 5 == 4 ? random.nextInt(maxDepth) : maxDepth;
      int output = outputs > 1 && tree % 7 == 6 ? TestTree.ALL_OUTPUTS : tree % outputs;
      List<Integer> depths = new ArrayList<>(List.of(0));
      List<Node> nodes = new ArrayList<>();
      for (int id = 0; id < depths.size(); id++) {
        if (depths.get(id) == depth || random.nextInt(tree % 3 == 2 ? 4 : 30) == 0) {
          nodes.add(randomLeaf(output));
        } else {
          nodes.add(new Split(randomCondition(), depths.size(), depths.size() + 1));
          Collections.addAll(depths, depths.get(id) + 1, depths.get(id) + 1);
        }
      }
      trees.add(new TestTree(output, tree / outputs, nodes));
    }
    return this;
  }

  /// Adds trees of any shape, in rounds of their own.
  public void addTrees(int count, int leaves) {
    int round = trees.getLast().round() + 1;
    for (int tree = 0; tree < count; tree++) {
      trees.add(
          new TestTree(tree % outputs, round + tree / outputs, randomTree(leaves, tree % outputs)));
    }
  }

  public double[] rows(int count) {
    double[] rows = new double[count * width];
    Arrays.setAll(rows, cell -> randomValue(cell % width));
    return rows;
  }

  public double[] leaves(double[] rows) {
    double[] leaves = new double[rows.length / width * trees.size()];
    Arrays.setAll(leaves, i -> leaf(trees.get(i % trees.size()), rows, i / trees.size() * width));
    return leaves;
  }

  public double[] margins(double[] rows) {
    double[] margins = new double[rows.length / width * outputs];
    Arrays.setAll(margins, i -> margin(rows, i / outputs * width, i % outputs));
    return margins;
  }

  private double margin(double[] rows, int start, int output) {
    boolean wide = sumsDoubles;
    double total = wide ? bases.get(output) : 0;
    float running = wide ? 0 : bases.get(output).floatValue();
    int lastRoundOfRun = 0;
    for (TestTree tree : trees) {
      for (; wide && tree.round() > lastRoundOfRun; lastRoundOfRun += 16) {
        total += running;
        running = 0;
      }
      if (tree.output() == output || tree.output() == TestTree.ALL_OUTPUTS) {
        Leaf leaf = (Leaf) tree.nodes().get(leaf(tree, rows, start));
        float value = leaf.values()[tree.output() == output ? 0 : output];
        running += leaf.linear() == null ? value : linearValue(leaf.linear(), value, rows, start);
      }
    }
    return total + running;
  }

  private float linearValue(Linear leaf, float fallback, double[] rows, int start) {
    double sum = leaf.constant();
    for (int term = 0; term < leaf.columns().length; term++) {
      double x = input(rows[start + leaf.columns()[term]]);
      if (Double.isNaN(x)) {
        return fallback;
      }
      sum += leaf.weights()[term] * x;
    }
    return (float) sum;
  }

  private int leaf(TestTree tree, double[] rows, int start) {
    int id = 0;
    while (tree.nodes().get(id) instanceof Split split) {
      Condition condition = split.condition();
      id =
          goesLeft(condition, input(rows[start + condition.column()]))
              ? split.left()
              : split.right();
    }
    return id;
  }

  private double input(double value) {
    return comparesDoubles ? value : (float) value;
  }

  private boolean goesLeft(Condition split, double x) {
    if (Double.isNaN(x)) {
      return split.missingGoesLeft();
    }
    double[] members = split.members();
    if (members == null) {
      boolean missing = split.zeroIsMissing() && Math.abs(x) <= 1e-35f;
      return missing ? split.missingGoesLeft() : x <= split.threshold();
    }
    if ((x < 0 || x >= 1 << 24) && categoryRule.contains("IN_RANGE")) {
      return categoryRule.endsWith("ELSE_MISSING") && split.missingGoesLeft();
    }
    double code = categoryRule.equals("EXACT") ? x : (double) (long) x;
    return Arrays.stream(members).anyMatch(member -> member == code);
  }

  /// Splits leaves until there are enough: the oldest for a full tree, the newest for a chain.
  private List<Node> randomTree(int leafCount, int output) {
    List<Node> nodes = new ArrayList<>(Collections.nCopies(2 * leafCount - 1, new Leaf()));
    Deque<Integer> open = new ArrayDeque<>(List.of(0));
    double deepening = pick(0.0, 0.0, 0.5, 0.9, leafCount > 5000 ? 0.7 : 1.0);
    boolean covers = random.nextBoolean();
    for (int next = 1; next < nodes.size(); next += 2) {
      int id = random.nextDouble() < deepening ? open.removeLast() : open.removeFirst();
      int flip = random.nextInt(2);
      Condition condition = randomCondition();
      nodes.set(
          id,
          new Split(
              condition, next + flip, next + 1 - flip, covers ? random.nextInt(100) : Float.NaN));
      open.addAll(List.of(next, next + 1));
    }
    open.forEach(id -> nodes.set(id, randomLeaf(output)));
    return nodes;
  }

  private Condition randomCondition() {
    int column = random.nextInt(width);
    if (categoryCounts[column] > 0 && random.nextInt(8) > 0) {
      double[] members = new double[random.nextInt(6)];
      Arrays.setAll(members, i -> randomCode(column));
      return new Condition(column, 0, members, random.nextBoolean(), false);
    }
    double cut = cuts[column][random.nextInt(cuts[column].length)];
    boolean zeroIsMissing = zeroCanBeMissing && random.nextBoolean();
    return new Condition(column, cut, null, random.nextBoolean(), zeroIsMissing);
  }

  private Leaf randomLeaf(int output) {
    if (output == TestTree.ALL_OUTPUTS) {
      float[] values = new float[outputs];
      for (int i = 0; i < outputs; i++) {
        values[i] = (float) random.nextGaussian();
      }
      return new Leaf(values);
    }
    float value = (float) random.nextGaussian();
    if (linear && random.nextInt(40) == 0) {
      int[] columns = random.ints(2, 0, width).toArray();
      return new Leaf(
          new float[] {value},
          new Linear(random.nextDouble(), columns, random.doubles(2).toArray()),
          Float.NaN);
    }
    return new Leaf(value);
  }

  /// Some features are like epoch seconds, with many cuts between two neighbouring floats.
  private double[] randomCuts(int count) {
    boolean crowded = random.nextInt(3) == 0;
    double[] values = new double[count];
    Arrays.setAll(
        values,
        i ->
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
}
