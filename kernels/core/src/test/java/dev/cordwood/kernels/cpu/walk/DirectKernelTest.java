package dev.cordwood.kernels.cpu.walk;

import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.testkit.RandomTrees;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The limits of the direct walk, and when it is chosen. `KernelAgreementTest` has the rest.
class DirectKernelTest extends AtEveryWidth {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void sumsGoOnFromOneArrayToTheNext(int seed) {
    RandomTrees random = new RandomTrees(seed, 2 * DirectDescents.CAPACITY + 1, 1, 6);
    TestForest forest = TestForest.of(random);
    CpuPlan plan = forest.forced("direct");
    for (int count : new int[] {1, 1, 1, 20}) {
      double[] rows = random.rows(count);
      assertSame(forest.margins(plan, rows), random.margins(rows));
      assertSame(forest.leaves(plan, rows), random.leaves(rows));
    }
  }

  /// The NaNs lie next to the infinities, and are wrapped round to the other end.
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyNanIsMissingAndNoInfinityIs(boolean missingGoesLeft) {
    for (double cut : new double[] {Double.NEGATIVE_INFINITY, 0, Double.POSITIVE_INFINITY}) {
      int threshold = Keys.ofThreshold((float) cut, missingGoesLeft);
      for (int bits :
          new int[] {
            0x7F800000, 0x7F800001, 0x7FFFFFFF, 0xFF800000, 0xFF800001, 0xFFFFFFFF, 0, 0x80000000
          }) {
        float value = Float.intBitsToFloat(bits);
        int[] keys = new int[2];
        Keys.write(new float[] {value}, 1, keys, 0, 1);
        assertThat(Integer.compareUnsigned(keys[missingGoesLeft ? 0 : 1], threshold) <= 0)
            .as("%08x goes left at %s", bits, cut)
            .isEqualTo(Float.isNaN(value) ? missingGoesLeft : value <= cut);
      }
    }
  }

  /// With 73,719 features a slot takes 18 bits, which leaves places for 16,384 words.
  @Test
  void manySlotsLeaveRoomForFewPlaces() {
    int width = 9 * 8191;
    List<TestTree> trees = fullTrees(9, 13, split -> Condition.atMost(split, 0, split % 2 == 0));
    TestForest forest = TestForest.of(width, trees);
    double[] rows = new double[3 * width];
    Arrays.setAll(rows, cell -> cell % 11 == 0 ? Double.NaN : cell % 7 - 3);
    checkAgainstPlain(forest, forest.forced("direct"), rows);
    assertThat(forest.fastest().rowKernels()).containsOnly("plain");

    List<TestTree> more = new ArrayList<>(trees);
    more.add(new TestTree(0, 9, fullTree(14, split -> Condition.atMost(0, split, true))));
    assertThatThrownBy(() -> TestForest.of(width, more).forced("direct"))
        .hasMessageContaining("the direct kernel cannot score this model");
  }

  @Test
  void itServesMoreSetsOfCategoriesThanThereCanBeColumns() {
    IntFunction<Condition> isIn =
        split -> {
          double[] members =
              IntStream.range(0, 17)
                  .filter(bit -> ((split >> bit) & 1) == 1)
                  .asDoubleStream()
                  .toArray();
          return new Condition(split % 3, 0, members, split % 2 == 0, false);
        };
    TestForest forest = TestForest.of(3, fullTrees(9, 13, isIn));
    assertThatThrownBy(() -> forest.forced("walk")).hasMessageContaining("too many distinct");
    CpuPlan plan = forest.fastest();
    assertThat(plan.blockKernels()).containsOnly("direct");
    double[] rows = new double[3 * 600];
    Arrays.setAll(rows, cell -> cell % 23 == 0 ? Double.NaN : cell % 19);
    checkAgainstPlain(forest, plan, rows);
  }

  @Test
  void itIsChosenForLargeTrees() {
    List<TestTree> trees = fullTrees(30, 12, split -> Condition.atMost(split % 10, split, true));
    CpuPlan plan = TestForest.of(10, trees).fastest();
    assertThat(plan.blockKernels()).containsOnly(VECTORS ? "sweep-direct" : "direct");
    assertThat(plan.rowKernels()).containsOnly("direct");
  }

  @Test
  void itIsChosenForALoneRowOfAWideModel() {
    List<TestTree> trees = fullTrees(400, 6, split -> Condition.atMost(split % 800, split, true));
    CpuPlan plan = TestForest.of(800, trees).fastest();
    assertThat(plan.rowKernels()).containsOnly("direct");
  }

  private static void checkAgainstPlain(TestForest forest, CpuPlan plan, double[] rows) {
    CpuPlan plain = forest.forced("plain");
    assertSame(forest.margins(plan, rows), forest.margins(plain, rows));
    assertSame(forest.leaves(plan, rows), forest.leaves(plain, rows));
  }

  /// Splits are numbered through all the trees.
  private static List<TestTree> fullTrees(int count, int depth, IntFunction<Condition> conditions) {
    int splits = (1 << depth) - 1;
    return IntStream.range(0, count)
        .mapToObj(
            tree ->
                new TestTree(0, tree, fullTree(depth, id -> conditions.apply(tree * splits + id))))
        .toList();
  }

  private static List<Node> fullTree(int depth, IntFunction<Condition> conditions) {
    int splits = (1 << depth) - 1;
    return IntStream.rangeClosed(0, 2 * splits)
        .<Node>mapToObj(
            id ->
                id < splits
                    ? new Split(conditions.apply(id), 2 * id + 1, 2 * id + 2)
                    : new Leaf(id))
        .toList();
  }
}
