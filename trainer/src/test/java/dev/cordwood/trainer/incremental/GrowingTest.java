package dev.cordwood.trainer.incremental;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrowingTest {
  private static final double NAN = Double.NaN;
  private static final Schema MIXED =
      Schema.of(2).withCategories(1, List.of()).withClasses(List.of("a", "b", "c"));

  @Test
  void aTableKnowsItsFrequenciesAndHistograms() {
    RowList rows =
        rows(new double[][] {{3, 7, 0, 0.5}, {1, 2, 1, 2}, {NAN, 7, 1, 1}, {2, NAN, 2, 3}});
    WeightedTable table = new WeightedTable(rows, new int[] {0, 1, 2, 3}, 3);
    assertThat(table.classWeights).containsExactly(0.5, 3, 3);
    assertThat(table.majorityClass()).isEqualTo(1);
    assertThat(table.errorWeight()).isEqualTo(3.5);
    assertThat(IntStream.range(0, 4).map(place -> table.row(0, place))).containsExactly(1, 3, 0, 2);
    assertThat(table.missingWeight(1)).isEqualTo(3);
    assertThat(table.histogram(1).codes()).containsExactly(2, 7);
    assertThat(table.histogram(1).classWeights())
        .isEqualTo(new double[][] {{0, 2, 0}, {0.5, 1, 0}});

    List<WeightedTable> parts = table.partition(new SplitNode(0, 1, new double[0], 1, List.of()));
    assertThat(parts.getFirst().classWeights).containsExactly(0, 2, 0);
    assertThat(parts.getLast().histogram(1).codes()).containsExactly(7);
  }

  @ParameterizedTest
  @EnumSource(names = {"GINI", "INFORMATION_GAIN"})
  void theThresholdIsTheBestOfAll(SplitMeasure measure) {
    Random random = new Random(1);
    ExactSplitter splitter =
        new ExactSplitter(
            MIXED, IncrementalSettings.builder().splitMeasure(measure).minLeafWeight(0).build());
    for (int trial = 0; trial < 100; trial++) {
      double[][] cells = new double[40][];
      Arrays.setAll(
          cells,
          i -> new double[] {random.nextInt(30), 0, random.nextInt(3), random.nextDouble(0.1, 2)});
      RowList rows = rows(cells);
      SplitNode split = splitter.best(new WeightedTable(rows, IntStream.range(0, 40).toArray(), 3));
      assertThat(gain(measure, rows, split.threshold))
          .isEqualTo(
              IntStream.range(0, 30)
                  .mapToDouble(cut -> gain(measure, rows, cut))
                  .max()
                  .orElseThrow());
    }
  }

  /// The number gains 0.47 bits at a ratio of 1; the category has a ratio of 0.62.
  @Test
  void mixedScoresLetACategoryBeatAPerfectThreshold() {
    double[][] cells = new double[20][];
    Arrays.setAll(cells, i -> new double[] {i, i < 3 ? 0 : 1, i < 2 ? 0 : 1, 1});
    assertThat(((SplitNode) grow(cells, IncrementalSettings.builder())).feature).isZero();
    assertThat(((SplitNode) grow(cells, IncrementalSettings.builder().mixedScores(true))).feature)
        .isOne();
  }

  @Test
  void aWeightCountsAsCopiesOfARow() {
    double[][] light = {{1, 0, 0, 1}, {2, 0, 1, 1}};
    double[][] heavy = {{1, 0, 0, 2}, {2, 0, 1, 3}};
    assertThat(grow(light, IncrementalSettings.builder())).isInstanceOf(LeafNode.class);
    SplitNode split = (SplitNode) grow(heavy, IncrementalSettings.builder());
    assertThat(split.threshold).isOne();
    assertThat(split.branchOf(NAN)).isOne();
  }

  @Test
  void aSplitThatSavesTooFewErrorsIsPruned() {
    double[][] cells = {{1, 0, 0, 20}, {1, 0, 1, 5}, {2, 0, 0, 5}, {2, 0, 1, 6}};
    assertThat(grow(cells, IncrementalSettings.builder())).isInstanceOf(LeafNode.class);
    assertThat(grow(cells, IncrementalSettings.builder().pruneRatio(1)))
        .isInstanceOf(SplitNode.class);
  }

  @Test
  void theDepthIsLimited() {
    double[][] cells = {{1, 0, 0, 2}, {2, 0, 1, 2}, {3, 0, 2, 2}};
    assertThat(new Generations(List.of(grow(cells, IncrementalSettings.builder()))).liveLeaves())
        .hasSize(3);
    assertThat(
            new Generations(List.of(grow(cells, IncrementalSettings.builder().maxDepth(1))))
                .liveLeaves())
        .hasSize(2);
  }

  private static double gain(SplitMeasure measure, RowList rows, double threshold) {
    double[][] sides = new double[2][3];
    rows.forEach((row, label, weight) -> sides[row[0] <= threshold ? 0 : 1][label] += weight);
    return measure.gain(sides, 0);
  }

  private static GenerationNode grow(double[][] cells, IncrementalSettings.Builder settings) {
    return new ExactGrower(new Vocabulary(MIXED), settings.build())
        .grow(rows(cells), unused -> true);
  }

  /// Each is a number, a category, a class and a weight.
  private static RowList rows(double[][] cells) {
    RowList rows = new RowList(2);
    for (double[] row : cells) {
      rows.add(row, (int) row[2], (float) row[3]);
    }
    return rows;
  }
}
