package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The tests in `parity` compare with XGBoost's and LightGBM's values; these use the definition.
class ShapKernelTest extends AtEveryWidth {
  private static final int WIDTH = 5;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Node> nodes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 9})
  void equalsTheAverageOverAllCoalitions(int depth) {
    grow(depth);
    TestForest forest = TestForest.of(WIDTH, List.of(new TestTree(0, 0, nodes)));
    CpuPlan plan = plan(forest, WIDTH);
    double[] rows =
        random.doubles(600L * WIDTH).map(x -> x < 0.1 ? Double.NaN : (float) x).toArray();
    double[] values = forest.results(plan, WIDTH + 1, rows);
    for (int row = 0; row < 600; row += 37) {
      double[] x = Arrays.copyOfRange(rows, row * WIDTH, (row + 1) * WIDTH);
      double[] got = Arrays.copyOfRange(values, row * (WIDTH + 1), (row + 1) * (WIDTH + 1));
      assertThat(got).containsExactly(shapley(x), within(1e-12));
      assertThat(forest.results(plan, WIDTH + 1, x)).as("the same bits alone").containsExactly(got);
    }
  }

  /// So many players leave room for only a part of a block at a time.
  @Test
  void aVeryWideForestGivesTheSameBits() {
    grow(6);
    TestForest forest = TestForest.of(WIDTH, List.of(new TestTree(0, 0, nodes)));
    double[] rows = random.doubles(300L * WIDTH).toArray();
    assertSame(
        forest.results(plan(forest, 40_000), WIDTH, rows),
        forest.results(plan(forest, WIDTH), WIDTH, rows));
  }

  /// Each of the inputs is a player.
  private static CpuPlan plan(TestForest forest, int inputs) {
    return CpuPlan.shap(
        forest.packed(), 1, inputs, IntStream.range(0, inputs).mapToObj(List::of).toList());
  }

  /// Some leaves have no training weight, as in CatBoost's trees.
  private int grow(int depth) {
    int id = nodes.size();
    nodes.add(new Leaf(new float[] {(float) random.nextGaussian()}, null, random.nextInt(6)));
    if (depth > 0 && (id <= 2 || random.nextInt(6) > 0)) {
      int left = grow(depth - 1);
      int right = grow(depth - 1);
      Condition condition =
          Condition.atMost(
              random.nextInt(WIDTH), (float) random.nextDouble(), random.nextBoolean());
      nodes.set(
          id,
          new Split(condition, left, right, nodes.get(left).cover() + nodes.get(right).cover()));
    }
    return id;
  }

  private double[] shapley(double[] x) {
    double[] values = new double[WIDTH + 1];
    values[WIDTH] = expected(0, x, 0);
    for (int feature = 0; feature < WIDTH; feature++) {
      for (int known = 0; known < 1 << WIDTH; known++) {
        int size = Integer.bitCount(known);
        if ((known >> feature & 1) == 0) {
          double gain = expected(0, x, known | 1 << feature) - expected(0, x, known);
          values[feature] +=
              gain * factorial(size) * factorial(WIDTH - size - 1) / factorial(WIDTH);
        }
      }
    }
    return values;
  }

  private double expected(int id, double[] x, int known) {
    Node node = nodes.get(id);
    if (!(node instanceof Split split)) {
      return ((Leaf) node).values()[0];
    }
    Condition test = split.condition();
    if ((known >> test.column() & 1) == 1) {
      double value = x[test.column()];
      boolean left = Double.isNaN(value) ? test.missingGoesLeft() : value <= test.threshold();
      return expected(left ? split.left() : split.right(), x, known);
    }
    return node.cover() == 0
        ? 0
        : IntStream.of(split.left(), split.right())
                .mapToDouble(child -> nodes.get(child).cover() * expected(child, x, known))
                .sum()
            / node.cover();
  }

  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }
}
