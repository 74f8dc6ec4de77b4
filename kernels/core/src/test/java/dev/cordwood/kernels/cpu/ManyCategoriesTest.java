package dev.cordwood.kernels.cpu;

import static dev.cordwood.testkit.SameBits.assertSame;

import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Thousands of category splits, as LightGBM grows them, where some categories are in most sets and
/// others in few or none.
class ManyCategoriesTest extends AtEveryWidth {
  private static final int[] LABELS = {3, 40, 1000};

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 140})
  void callsOfEverySizeReachTheRightLeaves(int numericFeatures) {
    int width = LABELS.length + numericFeatures;
    List<TestTree> trees = new ArrayList<>();
    for (int tree = 0; tree < 128; tree++) {
      List<Node> nodes = new ArrayList<>();
      grow(nodes, 20 + tree % 13, width);
      trees.add(new TestTree(0, tree, nodes));
    }
    TestForest forest = TestForest.of(width, trees);
    List<CpuPlan> plans = new ArrayList<>(List.of(forest.fastest()));
    if (VECTORS) {
      plans.add(forest.forced("strip"));
      plans.add(forest.forced("lanes"));
    }
    for (int count : new int[] {1, 2, 15, 33, 100, 300}) {
      double[] rows = new double[count * width];
      Arrays.setAll(rows, cell -> random.nextInt(20) == 0 ? Double.NaN : label(cell % width));
      double[] leaves = new double[count * trees.size()];
      Arrays.setAll(leaves, i -> leaf(trees.get(i % trees.size()), rows, i / trees.size() * width));
      for (CpuPlan plan : plans) {
        assertSame(forest.leaves(plan, rows), leaves);
      }
    }
  }

  private int grow(List<Node> nodes, int leaves, int width) {
    int root = nodes.size();
    nodes.add(new Leaf(0));
    if (leaves > 1) {
      int leftLeaves = random.nextInt(1, leaves);
      Condition condition =
          condition(random.nextInt(random.nextInt(4) == 0 ? width : LABELS.length));
      nodes.set(
          root,
          new Split(
              condition, grow(nodes, leftLeaves, width), grow(nodes, leaves - leftLeaves, width)));
    }
    return root;
  }

  private Condition condition(int column) {
    if (column >= LABELS.length) {
      return Condition.atMost(column, label(column), random.nextBoolean());
    }
    double[] members =
        IntStream.range(0, Math.min(30, LABELS[column] / 2))
            .mapToDouble(i -> label(column))
            .sorted()
            .distinct()
            .toArray();
    return new Condition(column, 0, members, random.nextBoolean(), false);
  }

  /// Low labels are by far the most frequent.
  private double label(int column) {
    return Math.floor(Math.pow(random.nextDouble(), 3) * LABELS[column % LABELS.length]);
  }

  private static int leaf(TestTree tree, double[] rows, int start) {
    int at = 0;
    while (tree.nodes().get(at) instanceof Split split) {
      Condition test = split.condition();
      double x = rows[start + test.column()];
      double[] members = test.members();
      boolean isIn = members == null ? x <= test.threshold() : Arrays.binarySearch(members, x) >= 0;
      at = (Double.isNaN(x) ? test.missingGoesLeft() : isIn) ? split.left() : split.right();
    }
    return at;
  }
}
