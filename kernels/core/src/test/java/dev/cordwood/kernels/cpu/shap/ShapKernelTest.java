package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.VectorPlatform;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.cpu.plan.ShapPlanner;
import dev.cordwood.kernels.cpu.plan.Start;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.testkit.RandomTrees;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The tests in `parity` compare with XGBoost's and LightGBM's values; these use the definition.
class ShapKernelTest extends AtEveryWidth {
  private static final boolean VECTOR_SHAP = VECTORS && VectorPlatform.MASKS_DOUBLES;

  /// A full pass, and one that ends within a vector.
  private static final int ROWS = 64 + 19;

  private static final int MAX_WIDTH_BY_DEFINITION = 12;

  private final SplittableRandom random = new SplittableRandom(1);

  /// The deeper trees need several chunks, and the wider ones several parts of a quadrature.
  @ParameterizedTest
  @CsvSource({"5, 1", "5, 2", "1, 4", "5, 5", "5, 10", "8, 8", "11, 11"})
  void equalsTheAverageOverAllCoalitions(int width, int depth) {
    TestForest forest = TestForest.of(width, List.of(tree(width, depth), tree(width, 3)));
    assertExplains(forest, rows(width));
  }

  /// They have categories, zeros that are missing, several outputs, vector leaves and lone leaves.
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void explainsRandomForests(int seed) {
    RandomTrees trees = new RandomTrees(seed, 7, 1, 10 + 15 * seed);
    trees.trees.replaceAll(this::withCovers);
    assertExplains(TestForest.of(trees), trees.rows(ROWS));
  }

  /// This test runs at every vector width and on every JDK, so all of them give these bits.
  @Test
  void theBitsAreTheSameEverywhere() {
    TestForest forest = TestForest.of(11, List.of(tree(11, 11), tree(11, 7), tree(11, 2)));
    ShapPlanner planner = planner(forest, 11);
    double[] rows = rows(11);
    assertThat(
            List.of(
                Arrays.hashCode(forest.results(planner.values(Start.VECTOR), 12, rows)),
                Arrays.hashCode(forest.results(planner.interactions(Start.VECTOR), 144, rows))))
        .containsExactly(184588972, 1727136458);
  }

  /// So many players leave room for only a few rows in a pass, or for none.
  @ParameterizedTest
  @ValueSource(ints = {5000, 30_000, 200_000})
  void aVeryWideForestGivesTheSameBits(int players) {
    TestForest forest = TestForest.of(5, List.of(tree(5, 6)));
    double[] rows = rows(5);
    assertSame(
        forest.results(planner(forest, players).values(Start.VECTOR), 5, rows),
        forest.results(planner(forest, 5).values(Start.VECTOR), 5, rows));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> planner(forest, players).interactions(Start.VECTOR))
        .withMessageContaining("up to 4096 features");
  }

  @Test
  void interactionsTooLargeToRaceStayScalar() {
    TestForest forest = TestForest.of(5, List.of(tree(5, 6)));
    assertThat(planner(forest, 700).interactions(Start.VECTOR).usesVectors())
        .isEqualTo(VECTOR_SHAP);
    assertThat(planner(forest, 750).interactions(Start.VECTOR).usesVectors()).isFalse();
  }

  @Test
  void aChainOfAThousandSplitsAddsUp() {
    List<Node> nodes = new ArrayList<>();
    for (int depth = 0; depth < 1000; depth++) {
      Condition test = Condition.atMost(depth % 60, depth / 2000f, false);
      nodes.add(new Split(test, 2 * depth + 1, 2 * depth + 2, 1001 - depth));
      nodes.add(new Leaf(new float[] {random.nextFloat()}, null, 1));
    }
    nodes.add(new Leaf(new float[] {1}, null, 1));
    assertExplains(TestForest.of(60, List.of(new TestTree(0, 0, nodes))), rows(60));
  }

  @Test
  void aForestWithTooManyColumnsForRanksIsAskedDirectly() {
    List<TestTree> trees = new ArrayList<>(List.of(tree(2, 4)));
    for (int code = 0; code < 70_000; code++) {
      Condition isCode = new Condition(code % 2, 0, new double[] {code}, false, false);
      Leaf hit = new Leaf(new float[] {1}, null, 1);
      Leaf miss = new Leaf(new float[] {0}, null, 65_535);
      trees.add(new TestTree(0, trees.size(), List.of(new Split(isCode, 1, 2, 65_536), hit, miss)));
    }
    TestForest forest = TestForest.of(2, trees);
    assertThat(RankColumns.derive(forest.packed(), trees.size())).isEmpty();
    assertExplains(forest, random.ints(2 * 17, 0, 6).asDoubleStream().toArray());
  }

  /// The second feature stands for columns 1 and 2, as a CatBoost counter may, and the third for 0
  /// and 1.
  @Test
  void aPlayerOfSeveralColumnsDividesItsValuesEvenly() {
    TestForest forest = TestForest.of(3, List.of(tree(3, 5)));
    ShapPlanner planner =
        new ShapPlanner(forest.packed(), 1, 3, List.of(List.of(0), List.of(1, 2), List.of(0, 1)));
    double[] row = {0.3, 0.6, 0.5};
    Coalitions whole = new Coalitions(forest.packed(), row, 0);
    double[] own = whole.values();
    double[] values = {own[0] + own[2] / 2, own[1] / 2 + own[2] / 2, own[1] / 2, own[3]};
    assertThat(forest.results(planner.values(Start.VECTOR), 4, row))
        .containsExactly(values, within(1e-12));

    double[] pairs = whole.interactions();
    double[] matrix = forest.results(planner.interactions(Start.VECTOR), 16, row);
    assertThat(rowSums(matrix, 4)).containsExactly(values, within(1e-12));
    assertThat(matrix[2]).isNotZero().isCloseTo(pairs[1] / 2 + pairs[4 + 2] / 4, within(1e-12));
  }

  @Test
  void anInfiniteLeafGivesNanAloneAndInABatch() {
    List<Node> nodes =
        List.of(
            new Split(Condition.atMost(0, 0.5, false), 1, 2, 2),
            new Leaf(new float[] {Float.POSITIVE_INFINITY}, null, 1),
            new Leaf(new float[] {1}, null, 1));
    TestForest forest = TestForest.of(1, List.of(new TestTree(0, 0, nodes)));
    CpuPlan plan = planner(forest, 1).values(Start.VECTOR);
    assertThat(forest.results(plan, 1, 0.7)[0]).isNaN();
    assertThat(Arrays.stream(forest.results(plan, 1, rows(1)))).allMatch(value -> value.isNaN());
  }

  private static void assertExplains(TestForest forest, double[] rows) {
    int width = forest.width();
    int side = width + 1;
    int each = forest.packed().outputCount() * side;
    ShapPlanner planner = planner(forest, width);
    CpuPlan plan = planner.values(Start.VECTOR);
    CpuPlan interactions = planner.interactions(Start.VECTOR);
    assertThat(plan.usesVectors()).isEqualTo(VECTOR_SHAP);
    double[] values = forest.results(plan, each, rows);
    assertThat(rowSums(values, side))
        .as("they add up to the margins")
        .containsExactly(forest.margins(forest.forced("plain"), rows), within(1e-4));
    for (int row = 0; row < rows.length / width; row++) {
      double[] x = slice(rows, row, width);
      assertSame(forest.results(plan, each, x), slice(values, row, each));
      if (row % 29 == 0) {
        double[] matrices = forest.results(interactions, each * side, x);
        assertThat(rowSums(matrices, side))
            .containsExactly(slice(values, row, each), within(1e-12));
        if (width <= MAX_WIDTH_BY_DEFINITION) {
          assertAsDefined(forest, x, slice(values, row, each), matrices);
        }
      }
    }
  }

  private static void assertAsDefined(
      TestForest forest, double[] row, double[] values, double[] matrices) {
    int side = row.length + 1;
    for (int output = 0; output < forest.packed().outputCount(); output++) {
      Coalitions defined = new Coalitions(forest.packed(), row, output);
      assertThat(slice(values, output, side)).containsExactly(defined.values(), within(1e-12));
      assertThat(slice(matrices, output, side * side))
          .containsExactly(defined.interactions(), within(1e-12));
    }
  }

  /// Each of the inputs is a player.
  private static ShapPlanner planner(TestForest forest, int inputs) {
    return new ShapPlanner(
        forest.packed(),
        forest.packed().treeCount(),
        inputs,
        IntStream.range(0, inputs).mapToObj(List::of).toList());
  }

  private double[] rows(int width) {
    return random.doubles((long) ROWS * width).map(x -> x < 0.1 ? Double.NaN : (float) x).toArray();
  }

  private TestTree tree(int width, int depth) {
    List<Node> nodes = new ArrayList<>();
    grow(nodes, width, depth);
    return withCovers(new TestTree(0, 0, nodes));
  }

  private int grow(List<Node> nodes, int width, int depth) {
    int id = nodes.size();
    nodes.add(new Leaf((float) random.nextDouble(-2, 2)));
    if (depth > 0 && (id <= 2 || random.nextInt(8) > 0)) {
      Condition condition =
          Condition.atMost(random.nextInt(width), random.nextFloat(), random.nextBoolean());
      nodes.set(
          id, new Split(condition, grow(nodes, width, depth - 1), grow(nodes, width, depth - 1)));
    }
    return id;
  }

  /// Some leaves have no training weight, as in CatBoost's trees. None is linear.
  private TestTree withCovers(TestTree tree) {
    List<Node> nodes = new ArrayList<>(tree.nodes());
    for (int id = nodes.size() - 1; id >= 0; id--) {
      nodes.set(
          id,
          switch (nodes.get(id)) {
            case Leaf leaf -> new Leaf(leaf.values(), null, random.nextInt(4));
            case Split(Condition test, int left, int right, float unused) ->
                new Split(test, left, right, nodes.get(left).cover() + nodes.get(right).cover());
          });
    }
    return new TestTree(tree.output(), tree.round(), nodes);
  }

  private static double[] rowSums(double[] values, int length) {
    return IntStream.range(0, values.length / length)
        .mapToDouble(row -> Arrays.stream(slice(values, row, length)).sum())
        .toArray();
  }

  private static double[] slice(double[] values, int row, int length) {
    return Arrays.copyOfRange(values, row * length, (row + 1) * length);
  }
}
