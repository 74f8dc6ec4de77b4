package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.doubles;
import static dev.cordwood.engine.Scoring.floats;
import static dev.cordwood.engine.Scoring.score;
import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.layout.Section;
import dev.cordwood.testkit.Depth;
import dev.cordwood.testkit.OffHeap;
import dev.cordwood.testkit.VectorWidth;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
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

/// Every batch size, input type and thread count must give the bits of an independent walk, from a
/// forest that the builder packed. The build runs this class once for each vector width and once
/// without vectors. `KernelAgreementTest` in `kernels/core` tests each kernel alone.
@Tag("every-width")
class ScorerAgreementTest {
  private static final int ROWS = 1100;

  static IntStream seeds() {
    return IntStream.range(0, Depth.cases(30));
  }

  @Test
  void thisRunHasTheWidthThatItClaims() {
    try (Forest forest = new RandomForests(0, 1, 2, 2).build();
        Scorer scorer = Scorer.builder(forest).build()) {
      VectorWidth.require(scorer.kernels().vectorBits());
      assertThat(scorer.kernels().batch())
          .containsOnlyKeys(VectorWidth.BITS == 0 ? "bits" : "sweep");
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

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void everyInputTypeWithAKernelThatIsForced(int seed) {
    RandomForests random = new RandomForests(seed, 30, 1, 30);
    String kernel = List.of("plain", "walk", "bits", "direct").get(seed % 4);
    double[] rows = random.rows(ROWS);
    float[] narrowRows = floats(rows);
    for (Output output : List.of(Output.MARGIN, Output.LEAF)) {
      UnaryOperator<double[]> oracle = output == Output.LEAF ? random::leaves : random::margins;
      try (Forest forest = random.build();
          Scorer scorer = Scorer.builder(forest).output(output).kernel(kernel).build();
          Arena arena = Arena.ofConfined()) {
        assertThat(scorer.kernels().batch()).isEqualTo(Map.of(kernel, 30));
        assertThat(scorer.kernels().singleRow()).isEqualTo(scorer.kernels().batch());
        assertSame(score(scorer, rows, ROWS), oracle.apply(rows));

        double[] narrowExpected = doubles(floats(oracle.apply(doubles(narrowRows))));
        float[] out = new float[narrowExpected.length];
        scorer.predict(narrowRows, ROWS, out);
        assertSame(doubles(out), narrowExpected);

        MemorySegment segmentOut = arena.allocate((long) Float.BYTES * out.length, Float.BYTES);
        scorer.predict(OffHeap.copyOf(narrowRows, arena), ROWS, segmentOut);
        assertSame(doubles(segmentOut.toArray(ValueLayout.JAVA_FLOAT)), narrowExpected);
      }
    }
  }
}
