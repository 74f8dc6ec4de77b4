package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.doubles;
import static dev.cordwood.engine.Scoring.floats;
import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.Section;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Every kernel, batch size, input type and thread count must give the bits of an independent walk.
/// The build runs this class once for each vector width and once without vectors.
@Tag("every-width")
class KernelAgreementTest {
  private static final int MAX_BITS = Integer.getInteger("test.maxVectorBits", 512);
  private static final int ROWS = 1100;

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  @Test
  void thisRunHasTheWidthThatItClaims() {
    try (Forest forest = new RandomForests(0, 1, 2, 2).build();
        Scorer scorer = Scorer.builder(forest).build()) {
      int bits = scorer.kernels().vectorBits();
      System.out.println("Testing kernels with " + bits + "-bit vectors");
      assertThat(bits).isBetween(Math.min(128, MAX_BITS), MAX_BITS);
      assertThat(scorer.kernels().batch()).containsOnlyKeys(bits == 0 ? "bits" : "sweep");
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void smallTrees(int seed) {
    int maxLeaves = new int[] {2, 8, 16, 17, 32, 33, 64, 65, 255, 256}[seed % 10];
    int trees = maxLeaves > 100 ? 20 : new int[] {1, 70, 131}[seed % 3];
    checkKernels(
        new RandomForests(seed, trees, 1, maxLeaves),
        "sweep",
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
        RandomForests.bushy(seed, depth > 6 ? 12 : new int[] {1, 70, 131}[seed % 3], depth),
        "tiles",
        "levels");
  }

  /// The planner may mix all kernels in one forest, each with its own numbering of leaves.
  @ParameterizedTest
  @ValueSource(ints = {2, 7, 9})
  void bushyAndLankyTreesTogether(int seed) {
    RandomForests random = RandomForests.bushy(seed, 200, 6);
    random.addTrees(150, 40);
    random.addTrees(2, 400);
    double[] rows = random.rows(600);
    double[] margins = random.margins(rows);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).build()) {
      assertSame(score(scorer, rows, 600), margins);
      assertSame(score(forest, Output.LEAF, rows), random.leaves(rows));
      for (int row = 0; row < 50; row++) {
        assertSame(
            score(
                scorer, Arrays.copyOfRange(rows, row * random.width, (row + 1) * random.width), 1),
            Arrays.copyOfRange(margins, row * random.outputs, (row + 1) * random.outputs));
      }
      if (scorer.kernels().vectorBits() == 512) {
        assertThat(scorer.kernels().batch()).containsOnlyKeys("tiles", "sweep", "sweep-walk");
        assertThat(scorer.kernels().singleRow()).containsOnlyKeys("levels", "lanes", "walk");
      }
    }
  }

  /// Each test of a column, with planes of its own and by digits, under both rules for missing
  /// values.
  @ParameterizedTest
  @ValueSource(ints = {20, 21, 254, 255, 600})
  void everyTestOfOneFeatureByPlanes(int cutCount) {
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(1, 1));
    for (int tree = 0; tree < 2 * cutCount; tree++) {
      Node.Body split = new Node.NumericSplit(0, tree >> 1, tree % 2 == 0, false, 1, 2);
      builder.addTree(0, tree, 3, 0, id -> new Node(id == 0 ? split : new Node.Leaf(0), id));
    }
    double[] rows =
        IntStream.rangeClosed(-1, cutCount).mapToDouble(i -> i < 0 ? Double.NaN : i).toArray();
    double[] expected = new double[rows.length * 2 * cutCount];
    Arrays.setAll(
        expected,
        at -> {
          double x = rows[at / (2 * cutCount)];
          int tree = at % (2 * cutCount);
          return (Double.isNaN(x) ? tree % 2 == 0 : x <= tree >> 1) ? 1 : 2;
        });
    try (Forest forest = new Forest(builder.build(), "stumps")) {
      for (String kernel : MAX_BITS == 0 ? List.of("bits") : List.of("bits", "tiles")) {
        assertSame(
            score(Scorer.builder(forest).output(Output.LEAF).kernel(kernel), rows), expected);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 101, 102, 103, 104, 105, 106, 107})
  void largeTrees(int seed) {
    checkKernels(
        new RandomForests(seed, 6, 1, seed % 2 == 0 ? 257 : 3000), "sweep-walk", "bits-walk");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 11})
  void symmetricTrees(int depth) {
    RandomForests random = RandomForests.symmetric(depth, depth > 8 ? 6 : 70, depth);
    checkKernels(random, "symmetric");
    double[] rows = random.rows(60);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.kernels().batch().keySet())
          .isSubsetOf(MAX_BITS > 0 ? List.of("symmetric") : List.of("bits", "bits-walk"))
          .isNotEmpty();
      if (MAX_BITS > 0 && depth <= 8 && random.width <= 40) {
        assertThat(scorer.kernels().singleRow()).containsKey("symmetric");
      }
      for (int row = 0; row < 60; row++) {
        double[] one = Arrays.copyOfRange(rows, row * random.width, (row + 1) * random.width);
        assertSame(score(scorer, one, 1), random.margins(one));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {32_768, 32_769, 120_000})
  void treesAtAndPastOneBlock(int leaves) {
    RandomForests random = new RandomForests(leaves + 1L, 2, leaves, leaves);
    try (Forest forest = random.build()) {
      int continuations = forest.model().packed().count(Section.NODES) - 2 * (2 * leaves - 1);
      assertThat(continuations > 0).isEqualTo(leaves > 32_768);
      double[] rows = random.rows(ROWS);
      assertSame(
          score(Scorer.builder(forest).output(Output.LEAF).kernel("plain"), rows),
          random.leaves(rows));
      assertSame(score(forest, Output.LEAF, rows), random.leaves(rows));
      assertSame(score(forest, Output.MARGIN, rows), random.margins(rows));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyBatchSizeAndThreadCount(int seed) {
    RandomForests random = new RandomForests(1000L + seed, 40, 1, seed % 3 == 0 ? 400 : 20);
    double[] rows = random.rows(ROWS);
    double[] expected = random.margins(rows);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(1 + seed % 4).build()) {
      for (int count : new int[] {0, 1, 2, 15, 17, 64, 127, 129, 256, 511, 512, 513, 1025, ROWS}) {
        assertSame(score(scorer, rows, count), Arrays.copyOf(expected, count * random.outputs));
      }
    }
  }

  /// The ranks of a feature with this many cuts cross every seam of the searches and windows.
  @ParameterizedTest
  @ValueSource(
      ints = {
        1, 4, 7, 8, 15, 16, 17, 31, 32, 33, 63, 64, 80, 81, 127, 128, 160, 161, 255, 256, 288, 289,
        319, 320, 321, 510, 511, 512, 640, 641, 1151, 1152, 4913, 10_896, 10_897, 70_000
      })
  void everyRankOfOneFeature(int cutCount) {
    double[] rows =
        IntStream.range(-2, 2 * (cutCount + 1))
            .mapToDouble(i -> i == -2 ? Double.NaN : i / 2.0)
            .toArray();
    double[] expected =
        Arrays.stream(rows)
            .map(x -> Double.isNaN(x) ? cutCount : Math.clamp(Math.ceil(x) + 0.0, 0, cutCount))
            .toArray();
    try (Forest forest = searchTree(cutCount);
        Scorer scorer = Scorer.builder(forest).kernel("walk").build()) {
      assertSame(score(scorer, rows, rows.length), expected);
      for (int row = 0; row < rows.length; row += 1 + cutCount / 1000) {
        assertThat(scorer.predictOne(new float[] {(float) rows[row]}))
            .isEqualTo((float) expected[row]);
      }
    }
  }

  @Test
  void aKernelThatCannotServeIsAnError() {
    try (Forest forest = new RandomForests(1, 1, 257, 257).build()) {
      assertThatThrownBy(() -> Scorer.builder(forest).kernel("sweep").build())
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(
              MAX_BITS == 0 ? "--add-modules jdk.incubator.vector" : "a tree has 257");
      assertThatThrownBy(() -> Scorer.builder(forest).kernel("bits").build())
          .hasMessageContaining("a tree has 257");
      for (String kernel : List.of("tiles", "levels")) {
        assertThatThrownBy(() -> Scorer.builder(forest).kernel(kernel).build())
            .hasMessageContaining(MAX_BITS == 0 ? "needs vectors" : "up to 8 levels");
      }
    }
  }

  @Test
  void tooManyCutsForBitPlanesAreWalked() {
    try (Forest forest = searchTree(270_000);
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThatThrownBy(() -> Scorer.builder(forest).kernel("bits-walk").build())
          .hasMessageContaining("too many distinct splits");
      assertThat(scorer.kernels().batch()).containsOnlyKeys(MAX_BITS == 0 ? "walk" : "sweep-walk");
      assertThat(scorer.predictOne(new float[] {123_456.5f})).isEqualTo(123_457f);
    }
  }

  /// One tree whose leaf value is the rank of its one feature among the cuts 0, 1, 2 and so on.
  private static Forest searchTree(int cutCount) {
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(1, 1));
    // Node n is the search among the leaves under it, in heap order.
    int leafCount = cutCount + 1;
    List<int[]> ranges = new ArrayList<>(List.of(new int[] {0, leafCount}));
    List<Node> nodes = new ArrayList<>();
    for (int id = 0; id < ranges.size(); id++) {
      int from = ranges.get(id)[0];
      int to = ranges.get(id)[1];
      int middle = (from + to) / 2;
      if (to - from == 1) {
        nodes.add(new Node(new Node.Leaf(from), id));
      } else {
        nodes.add(
            new Node(
                new Node.NumericSplit(
                    0, middle - 1, false, false, ranges.size(), ranges.size() + 1),
                id));
        ranges.add(new int[] {from, middle});
        ranges.add(new int[] {middle, to});
      }
    }
    builder.addTree(0, 0, nodes.size(), 0, nodes::get);
    return new Forest(builder.build(), "ranks");
  }

  private static void checkKernels(RandomForests random, String... suited) {
    double[] rows = random.rows(600);
    float[] narrowRows = floats(rows);
    List<String> kernels = new ArrayList<>(List.of("plain", "walk"));
    Arrays.stream(suited)
        .filter(kernel -> MAX_BITS > 0 || kernel.startsWith("bits"))
        .forEach(kernels::add);
    try (Forest forest = random.build();
        Arena arena = Arena.ofConfined()) {
      for (Output output : List.of(Output.MARGIN, Output.LEAF)) {
        UnaryOperator<double[]> oracle = output == Output.LEAF ? random::leaves : random::margins;
        double[] expected = oracle.apply(rows);
        float[] narrowExpected = floats(oracle.apply(doubles(narrowRows)));
        for (String kernel : kernels) {
          try (Scorer scorer = Scorer.builder(forest).output(output).kernel(kernel).build()) {
            assertThat(scorer.kernels().batch()).isEqualTo(Map.of(kernel, random.trees.size()));
            assertThat(scorer.kernels().singleRow()).isEqualTo(scorer.kernels().batch());
            assertSame(score(scorer, rows, 600), expected);

            float[] out = new float[narrowExpected.length];
            scorer.predict(narrowRows, 600, out);
            assertSame(doubles(out), doubles(narrowExpected));

            MemorySegment segmentOut = arena.allocate(ValueLayout.JAVA_FLOAT, out.length);
            scorer.predict(arena.allocateFrom(ValueLayout.JAVA_FLOAT, narrowRows), 600, segmentOut);
            assertSame(
                doubles(segmentOut.toArray(ValueLayout.JAVA_FLOAT)), doubles(narrowExpected));

            int width = scorer.outputWidth();
            for (int row = 0;
                row < (kernel.matches("sweep.*|bits.*|tiles|symmetric") ? 2 : 100);
                row++) {
              double[] one = Arrays.copyOfRange(rows, row * random.width, (row + 1) * random.width);
              assertSame(
                  score(scorer, one, 1),
                  Arrays.copyOfRange(expected, row * width, (row + 1) * width));
            }
          }
        }
      }
    }
  }

  private static void assertSame(double[] actual, double[] expected) {
    int at = Arrays.mismatch(actual, expected);
    assertThat(at)
        .withFailMessage(() -> "value " + at + " is " + actual[at] + ", not " + expected[at])
        .isEqualTo(-1);
  }
}
