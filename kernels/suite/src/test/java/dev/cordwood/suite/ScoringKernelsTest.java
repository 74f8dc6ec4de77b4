package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.score;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.kernels.device.ScoringKernel;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.testkit.RandomTrees;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Which kernels a forest gets, and how their work is cut into launches.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class ScoringKernelsTest {
  /// The watched device has two compute units, so it spreads fewer than 256 rows over trees.
  private static final int FEW_ROWS = 5;

  private static final int MANY_ROWS = 260;

  private static final Map<String, Consumer<RandomTrees>> SHAPES =
      Map.of(
          "symmetric", trees -> trees.withSymmetricTrees(60, 6),
          "fixed-depth", trees -> trees.withBushyTrees(6, 5).addTrees(54, 7),
          "numeric", trees -> trees.withSymmetricTrees(1, 1).addTrees(21, 40));

  private final Device device;
  @AutoClose @RegisterExtension private final ScoringWatch watch;

  ScoringKernelsTest(Device device) {
    this.device = device;
    this.watch = new ScoringWatch(device);
  }

  /// These seeds have numeric splits alone. They cover both precisions, zeros that are missing,
  /// several outputs, and ranks that fill a tile of 256 rows, of 64, and none.
  @ParameterizedTest
  @ValueSource(ints = {1, 26, 36, 69})
  void eachShapeGetsItsKernel(int seed) {
    SHAPES.forEach(
        (kernel, shape) -> {
          try (ScoringCase test = ScoringCase.of(seed, shape);
              Scorer scorer = on(test.forest)) {
            int trees = test.forest.treeCount();
            assertThat(scorer.kernels().deviceKernels()).isEqualTo(Map.of(kernel, trees));
            assertThat(scorer.kernels().toString()).endsWith(kernel + " for " + trees + " trees");
            String walk = "walk_" + kernel.replace('-', '_');
            assertThat(launchesToAgree(test, FEW_ROWS)).contains(walk, "add_leaves");
            assertThat(launchesToAgree(test, MANY_ROWS))
                .containsExactlyInAnyOrder(
                    "transpose_rows", "rank_cells", "start_sums", walk, "link_margins");
          }
        });
  }

  @Test
  void aForestChangesKernelWhereThatPays() {
    try (ScoringCase test =
            ScoringCase.of(7, trees -> trees.withSymmetricTrees(100, 7).addTrees(8, 60));
        Scorer scorer = on(test.forest)) {
      assertThat(scorer.kernels().deviceKernels()).containsOnlyKeys("symmetric", "numeric");
      assertThat(launchesToAgree(test, FEW_ROWS)).contains("walk_symmetric", "walk_numeric");
      assertThat(launchesToAgree(test, MANY_ROWS)).contains("walk_symmetric", "walk_numeric");
    }
  }

  @Test
  void onlyTheTreesThatNeedItGetTheGeneralKernel() {
    ForestBuilder builder = ScoringTest.builder(1, Aggregate.SUM);
    IntStream.range(0, 40).forEach(tree -> ScoringTest.addStump(builder, 0, tree, 0, 1));
    Node.Body leaf = new Node.LinearLeaf(9, 0, new int[] {0}, new double[] {1000});
    builder.addTree(0, 0, 1, 0, unused -> new Node(leaf, 0));
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest)) {
      assertThat(scorer.kernels().deviceKernels()).isEqualTo(Map.of("symmetric", 40, "general", 1));
      assertSame(score(scorer, new double[] {3, Double.NaN}, 2), new double[] {3003, 49});
    }
  }

  @Test
  void oneRowHasAThreadForEachTreeAndAddsInTreeOrder() {
    ForestBuilder builder = ScoringTest.builder(1, Aggregate.SUM);
    ScoringTest.addStump(builder, 0, 0, 0, 1 << 24);
    // Each 1 is lost to rounding, unless some of them are added to each other first.
    IntStream.range(0, 999).forEach(tree -> ScoringTest.addStump(builder, 0, 0, 0, 1));
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest)) {
      assertThat(scorer.predictOne(new float[] {1})).isEqualTo(1 << 24);
      assertThat(watch.threads("walk_symmetric")).singleElement().matches(count -> count >= 1000);
    }
  }

  @Test
  void moreThresholdsThanARankCanCount() {
    int cuts = 70_000;
    try (Forest forest = ladders(1, cuts);
        Scorer scorer = on(forest)) {
      assertThat(scorer.kernels().deviceKernels()).isEqualTo(Map.of("numeric", 1));
      double[] rows = {0, 0.5, 65_533, 65_534, 65_534.5, 65_535, 65_535.5, 69_999, 1e9, Double.NaN};
      double[] leaves = {0, 1, 65_533, 65_534, 65_535, 65_535, 65_536, 69_999, cuts, cuts};
      assertSame(score(scorer, rows, rows.length), leaves);
    }
  }

  /// The budget counts the longest path, and these rows leave at once, so the test is quick.
  @Test
  void manyDeepTreesAreCutIntoLaunches() {
    try (Forest forest = ladders(60, 2000);
        Scorer scorer = on(forest)) {
      double[] rows = IntStream.range(0, 4096).mapToDouble(row -> row % 3).toArray();
      long waits = watch.traffic().waits();
      assertSame(score(scorer, rows, 4096), Arrays.stream(rows).map(x -> 60 * x).toArray());
      // 2^28 instructions for 2,048 rows on each unit are four trees of 30,030.
      assertThat(watch.threads("walk_numeric")).hasSize(15);
      assertThat(watch.traffic().waits() - waits).isEqualTo(2);
    }
  }

  @Test
  void oneTreeThatIsTooMuchWorkTakesFewerRowsAtATime() {
    try (Forest forest = ladders(1, 40_000);
        Scorer scorer = on(forest)) {
      assertSame(score(scorer, new double[4096], 4096), new double[4096]);
      assertThat(watch.threads("walk_numeric")).hasSize(5).allMatch(count -> count <= 1024);
    }
  }

  /// For Oclgrind: every scoring kernel, in both ways of adding leaves.
  static void runEveryKernel(Device device) {
    try (ScoringWatch watch = new ScoringWatch(device)) {
      Set<String> launched =
          Accelerators.unproven(
              () -> {
                for (SampleForest shape : SampleForest.values()) {
                  assertThat(shape.score(5, Output.PREDICTION, device, FEW_ROWS, MANY_ROWS))
                      .isEqualTo(
                          shape.score(5, Output.PREDICTION, Device.CPU, FEW_ROWS, MANY_ROWS));
                }
                return watch.launched();
              });
      assertThat(launched).hasSameSizeAs(ScoringKernel.values());
    }
  }

  /// Checks all results, and gives the kernels that a call for margins launches.
  private Set<String> launchesToAgree(ScoringCase test, int rowCount) {
    ScoringTest.assertAgrees(test, device, rowCount);
    try (Scorer scorer = on(test.forest)) {
      watch.forget();
      score(scorer, test.rows(rowCount), rowCount);
      return watch.launched();
    }
  }

  private Scorer on(Forest forest) {
    return Scorer.builder(forest).output(Output.MARGIN).device(device).build();
  }

  /// Trees whose leaf is the first whole number from 0 up to `depth` that the value is not above.
  private static Forest ladders(int trees, int depth) {
    ForestBuilder builder = ScoringTest.builder(1, Aggregate.SUM);
    for (int tree = 0; tree < trees; tree++) {
      builder.addTree(
          0,
          0,
          2 * depth + 1,
          0,
          id -> {
            int rung = id / 2;
            return new Node(
                id % 2 == 0 && rung < depth
                    ? new Node.NumericSplit(0, rung, false, false, id + 1, id + 2)
                    : new Node.Leaf(rung),
                id);
          });
    }
    return ScoringCase.forestOf(builder);
  }
}
