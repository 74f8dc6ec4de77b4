package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.doubles;
import static dev.cordwood.suite.Bits.floats;
import static dev.cordwood.suite.Bits.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.pipeline.EveryStage;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.testkit.Depth;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Every back end must give the bits of an independent walk.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#all")
class ScoringTest {
  private final Device device;

  ScoringTest(Device device) {
    this.device = device;
  }

  @BeforeEach
  void requireBackEnd() {
    BackEnds.require(device);
  }

  static IntStream seeds() {
    return IntStream.range(0, Depth.cases(60));
  }

  /// The seeds mix categories, missing rules, vector and linear leaves, both kinds of sum, and rows
  /// both narrower and wider than a tile.
  @ParameterizedTest
  @MethodSource("seeds")
  void randomForests(int seed) {
    try (ScoringCase test = new ScoringCase(seed, seed % 2 == 0 ? 60 : 5, 1, 2 << (seed % 7))) {
      assertAgrees(test, device, 300);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void offsetsAndAMissingMarker(int seed) {
    try (ScoringCase test = new ScoringCase(seed, 20, 1, 30);
        Scorer scorer = on(test.forest.withMissingValue(-999)).build();
        Scorer cpu = Scorer.builder(test.forest).output(Output.MARGIN).device(Device.CPU).build()) {
      double[] rows = test.rows(300);
      double[] marked = Arrays.stream(rows).map(x -> Double.isNaN(x) ? -999 : x).toArray();
      double[] offsets = new Random(seed).doubles(300L * cpu.outputWidth(), -9, 9).toArray();
      double[] expected = new double[offsets.length];
      double[] out = new double[offsets.length];
      cpu.predict(Matrix.rowMajor(rows, 300).withOffsets(offsets), expected);
      scorer.predict(Matrix.rowMajor(marked, 300).withOffsets(offsets), out);
      assertSame(out, expected);
      assertSame(score(scorer, marked, 300), test.expected(Output.MARGIN, rows));
    }
  }

  @Test
  void aPipelineWithStagesAroundItsTrees() {
    try (Forest forest = EveryStage.build();
        Scorer scorer = Scorer.builder(forest).device(device).build();
        Scorer cpu = Scorer.builder(forest).device(Device.CPU).build()) {
      double[] rows =
          new Random(1).ints(3 * 700, -1, 4).mapToDouble(x -> x < 0 ? Double.NaN : x).toArray();
      assertSame(score(scorer, rows, 700), score(cpu, rows, 700));
    }
  }

  @Test
  void treesThatContinueInFurtherBlocks() {
    try (ScoringCase test = new ScoringCase(120_001, 2, 70_000, 70_000)) {
      assertThat(test.packed().count(Section.NODES)).isGreaterThan(2 * 139_999);
      assertAgrees(test, device, 500);
    }
  }

  @Test
  void everyBatchSizeAndLayout() {
    try (ScoringCase test = new ScoringCase(7, 20, 1, 30);
        Scorer scorer = on(test.forest).build()) {
      int width = test.forest.featureCount();
      double[] rows = test.rows(1100);
      double[] expected = test.expected(Output.MARGIN, rows);
      for (int count : new int[] {0, 1, 2, 63, 64, 65, 255, 256, 257, 1100, 3}) {
        assertSame(
            score(scorer, rows, count), Arrays.copyOf(expected, count * scorer.outputWidth()));
      }

      double[] byColumn = new double[rows.length];
      Arrays.setAll(byColumn, i -> rows[i % 1100 * width + i / 1100]);
      int[] starts = IntStream.rangeClosed(0, 1100).map(row -> row * width).toArray();
      int[] columns = IntStream.range(0, rows.length).map(i -> i % width).toArray();
      for (Matrix matrix :
          List.of(Matrix.columnMajor(byColumn, 1100), Matrix.sparse(starts, columns, rows))) {
        double[] out = new double[expected.length];
        scorer.predict(matrix, out);
        assertSame(out, expected);
      }
    }
  }

  @Test
  void manyChunksAndBlocksOnSeveralThreads() {
    int count = (1 << 20) + 70_001;
    float[] rows = floats(IntStream.range(0, count).mapToDouble(row -> row % 7).toArray());
    ForestBuilder builder = builder(1, Aggregate.SUM);
    addStump(builder, 0, 2, -1, 1);
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).threads(2).build()) {
      float[] out = new float[count];
      scorer.predict(rows, count, out);
      assertSame(doubles(out), Arrays.stream(doubles(rows)).map(x -> x <= 2 ? -1 : 1).toArray());
    }
  }

  @Test
  void featuresPastFifteenBits() {
    int width = 33_000;
    ForestBuilder builder = builder(width, Aggregate.SUM);
    IntStream.range(0, width).forEach(column -> addStump(builder, column, 0, 0, column));
    double[] rows = new double[2 * width];
    rows[5] = 1;
    rows[2 * width - 1] = 1;
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).build()) {
      assertSame(score(scorer, rows, 2), new double[] {5, width - 1});
    }
  }

  @Test
  void subnormalsAreNeitherFlushedInTestsNorInSums() {
    ForestBuilder builder = builder(1, Aggregate.SUM);
    addStump(builder, 0, 0, Float.MIN_VALUE, 4 * Float.MIN_VALUE);
    addStump(builder, 0, Float.MIN_VALUE, Float.MIN_VALUE, 0);
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).build()) {
      assertThat(scorer.predictOne(new float[] {0})).isEqualTo(2 * Float.MIN_VALUE);
      assertThat(scorer.predictOne(new float[] {Float.MIN_VALUE})).isEqualTo(5 * Float.MIN_VALUE);
    }
  }

  /// The product is 1 + 2^-29 + 2^-60, so a fused multiply-add would leave 2^-60.
  @Test
  void aLinearLeafRoundsEachProduct() {
    double x = 1 + 0x1p-30;
    ForestBuilder builder = builder(1, Aggregate.SUM);
    Node.Body leaf = new Node.LinearLeaf(9, -(1 + 0x1p-29), new int[] {0}, new double[] {x});
    builder.addTree(0, 0, 1, 0, unused -> new Node(leaf, 0));
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).build()) {
      assertSame(score(scorer, new double[] {x, Double.NaN}, 2), new double[] {0, 9});
    }
  }

  @Test
  void theLargestLeafAndFewerRounds() {
    ForestBuilder builder = builder(1, Aggregate.MAX);
    addStump(builder, 0, 0, 1, 7);
    addStump(builder, 0, 0, 3, 5);
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).build()) {
      assertSame(score(scorer, new double[] {0, 1}, 2), new double[] {3, 7});
    }
    try (ScoringCase test = new ScoringCase(3, 60, 1, 8);
        Scorer scorer = on(test.forest).rounds(18).build();
        Scorer cpu = on(test.forest).device(Device.CPU).rounds(18).build()) {
      double[] rows = test.rows(50);
      assertSame(score(scorer, rows, 50), score(cpu, rows, 50));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void aForestThatReadsNoFeature(int trees) {
    try (ScoringCase test = new ScoringCase(2, trees, 1, 1)) {
      assertAgrees(test, device, 10);
    }
  }

  @Test
  void manyVirtualThreadsShareOneScorer() {
    try (ScoringCase test = new ScoringCase(11, 10, 1, 20);
        Scorer scorer = on(test.forest).build();
        ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      List<double[]> batches = IntStream.rangeClosed(1, 64).mapToObj(test::rows).toList();
      List<CompletableFuture<double[]>> results =
          IntStream.range(0, 64)
              .mapToObj(
                  i ->
                      CompletableFuture.supplyAsync(
                          () -> score(scorer, batches.get(i), i + 1), threads))
              .toList();
      for (int i = 0; i < 64; i++) {
        assertSame(results.get(i).join(), test.expected(Output.MARGIN, batches.get(i)));
      }
    }
  }

  @Test
  void aClosedScorerOrForestIsRefused() {
    ScoringCase test = new ScoringCase(1, 3, 2, 4);
    double[] row = test.rows(1);
    Scorer closed = on(test.forest).build();
    closed.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> score(closed, row, 1))
        .withMessage("the scorer is closed");
    try (Scorer orphan = on(test.forest).build()) {
      test.close();
      assertThatIllegalStateException()
          .isThrownBy(() -> score(orphan, row, 1))
          .withMessage("the forest is closed");
    }
  }

  /// Checks margins and leaves, from doubles, floats and a segment.
  static void assertAgrees(ScoringCase test, Device device, int rowCount) {
    double[] rows = test.rows(rowCount);
    float[] narrow = floats(rows);
    for (Output output : List.of(Output.MARGIN, Output.LEAF)) {
      try (Scorer scorer = Scorer.builder(test.forest).output(output).device(device).build()) {
        assertThat(scorer.kernels().device(rowCount)).isEqualTo(device);
        assertSame(score(scorer, rows, rowCount), test.expected(output, rows));

        float[] out = new float[rowCount * scorer.outputWidth()];
        scorer.predict(MemorySegment.ofArray(narrow), rowCount, out);
        assertSame(doubles(out), doubles(floats(test.expected(output, doubles(narrow)))));
      }
    }
  }

  private Scorer.Builder on(Forest forest) {
    return Scorer.builder(forest).output(Output.MARGIN).device(device);
  }

  static ForestBuilder builder(int width, Aggregate aggregate) {
    return new ForestBuilder(
        new Metadata(
            "test",
            Features.numbered(width, false),
            new Objective("none", DecisionRule.REGRESSION, Link.IDENTITY).withAggregate(aggregate),
            new Arithmetic(Precision.FLOAT64, Precision.FLOAT32, CategoryRule.EXACT),
            List.of(0.0),
            0,
            Map.of()));
  }

  static void addStump(
      ForestBuilder builder, int column, double threshold, float left, float right) {
    List<Node> nodes =
        List.of(
            new Node(new Node.NumericSplit(column, threshold, false, false, 1, 2), 0),
            new Node(new Node.Leaf(left), 1),
            new Node(new Node.Leaf(right), 2));
    builder.addTree(0, 0, 3, 0, nodes::get);
  }
}
