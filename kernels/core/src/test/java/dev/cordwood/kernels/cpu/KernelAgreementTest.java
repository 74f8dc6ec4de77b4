package dev.cordwood.kernels.cpu;

import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.testkit.Depth;
import dev.cordwood.testkit.RandomTrees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Every kernel must give the bits of an independent walk, on seeded random forests.
class KernelAgreementTest extends AtEveryWidth {
  private static final int ROWS = 600;

  static IntStream seeds() {
    return IntStream.range(0, Depth.cases(30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void smallTrees(int seed) {
    int maxLeaves = new int[] {2, 8, 16, 17, 32, 33, 64, 65, 255, 256}[seed % 10];
    int trees = maxLeaves > 100 ? 20 : new int[] {1, 70, 131}[seed % 3];
    checkKernels(
        new RandomTrees(seed, trees, 1, maxLeaves),
        "sweep",
        "strip",
        "lanes",
        "sweep-walk",
        "bits",
        "bits-walk");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void treesOfUpToEightLevels(int seed) {
    int depth = 1 + seed % 8;
    checkKernels(
        new RandomTrees(seed)
            .withBushyTrees(depth > 6 ? 12 : new int[] {1, 70, 131}[seed % 3], depth),
        "tiles",
        "levels");
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 101, 102, 103, 104, 105, 106, 107})
  void largeTrees(int seed) {
    checkKernels(
        new RandomTrees(seed, 6, 1, seed % 2 == 0 ? 257 : 3000), "sweep-walk", "bits-walk");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 11})
  void symmetricTrees(int depth) {
    RandomTrees random = new RandomTrees(depth).withSymmetricTrees(depth > 8 ? 6 : 70, depth);
    checkKernels(random, "symmetric");
    CpuPlan plan = checkThePlannersChoice(random);
    assertThat(plan.blockKernels())
        .isSubsetOf(VECTORS ? List.of("symmetric") : List.of("bits", "bits-walk", "direct"));
    if (VECTORS && depth <= 8 && random.width <= 40) {
      assertThat(plan.rowKernels()).contains("symmetric");
    }
  }

  /// The planner may mix all kernels in one forest, each with its own numbering of leaves.
  @ParameterizedTest
  @ValueSource(ints = {2, 7, 8})
  void bushyAndLankyTreesTogether(int seed) {
    RandomTrees random = new RandomTrees(seed).withBushyTrees(200, 6);
    random.addTrees(150, 40);
    random.addTrees(2, 400);
    CpuPlan plan = checkThePlannersChoice(random);
    if (VECTORS) {
      assertThat(plan.blockKernels()).containsOnly("tiles", "sweep", "sweep-walk");
      assertThat(plan.rowKernels()).containsOnly("levels", "lanes", "walk");
    }
  }

  private static CpuPlan checkThePlannersChoice(RandomTrees random) {
    TestForest forest = TestForest.of(random);
    CpuPlan plan = forest.fastest();
    double[] rows = random.rows(ROWS);
    assertSame(forest.margins(plan, rows), random.margins(rows));
    assertSame(forest.leaves(plan, rows), random.leaves(rows));
    checkLoneRows(random, forest, plan, 60);
    checkSmallCalls(random, forest, plan);
    return plan;
  }

  private static void checkKernels(RandomTrees random, String... suited) {
    TestForest forest = TestForest.of(random);
    List<CpuPlan> plans = new ArrayList<>();
    Stream<String> forAnyTree = Stream.of("plain", "walk", "direct", "sweep-direct");
    for (String kernel : Stream.concat(forAnyTree, Stream.of(suited)).toList()) {
      if (VECTORS || kernel.matches("plain|walk|direct|bits.*")) {
        CpuPlan plan = forest.forced(kernel);
        assertThat(plan.blockKernels())
            .isEqualTo(Collections.nCopies(random.trees.size(), kernel))
            .isEqualTo(plan.rowKernels());
        checkLoneRows(
            random, forest, plan, kernel.matches("plain|walk|direct|lanes|levels") ? 100 : 2);
        if (kernel.matches("strip|.*direct")) {
          checkSmallCalls(random, forest, plan);
        }
        plans.add(plan);
      }
    }
    double[] doubles = random.rows(ROWS);
    for (double[] rows : List.of(doubles, Arrays.stream(doubles).map(x -> (float) x).toArray())) {
      double[] margins = random.margins(rows);
      double[] leaves = random.leaves(rows);
      for (CpuPlan plan : plans) {
        assertSame(forest.margins(plan, rows), margins);
        assertSame(forest.leaves(plan, rows), leaves);
      }
    }
  }

  /// On both sides of each number of rows that fills vectors.
  private static void checkSmallCalls(RandomTrees random, TestForest forest, CpuPlan plan) {
    for (int count : new int[] {7, 16, 17, 32, 33, 64, 65, 129}) {
      double[] rows = random.rows(count);
      assertSame(forest.margins(plan, rows), random.margins(rows));
      assertSame(forest.leaves(plan, rows), random.leaves(rows));
    }
  }

  private static void checkLoneRows(
      RandomTrees random, TestForest forest, CpuPlan plan, int count) {
    for (int i = 0; i < count; i++) {
      double[] row = random.rows(1);
      assertSame(forest.margins(plan, row), random.margins(row));
      assertSame(forest.leaves(plan, row), random.leaves(row));
    }
  }
}
