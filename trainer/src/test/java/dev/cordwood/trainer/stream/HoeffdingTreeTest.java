package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class HoeffdingTreeTest {
  private final Feed feed = new Feed(1);

  static Stream<Arguments> kinds() {
    return Arrays.stream(HoeffdingTree.NumericSplits.values())
        .flatMap(
            splits ->
                Arrays.stream(SplitMeasure.values()).map(measure -> Arguments.of(splits, measure)));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void learnsNumbersAndCategories(HoeffdingTree.NumericSplits splits, SplitMeasure measure) {
    HoeffdingTree tree = tree().numericSplits(splits).splitMeasure(measure).build();
    assertThat(feed.accuracy(feed.teach(tree, 20_000, Feed.THREE), Feed.THREE)).isGreaterThan(0.94);
    assertThat(tree.classCount()).isEqualTo(3);
  }

  @Test
  void exactSplitsFindTheThresholdAndBinnedOnesHaveABranchForEachBin() {
    ToDoubleFunction<double[]> step = row -> row[0] > 0.3141 ? 1 : 0;
    HoeffdingTree exact =
        tree()
            .numericSplits(HoeffdingTree.NumericSplits.EXACT)
            .gracePeriod(2000)
            .leaves(HoeffdingTree.Leaves.MAJORITY)
            .build();
    feed.teach(exact, 2000, step);
    assertThat(exact.predict(new double[] {0.311, 0, 0, 0})).isZero();
    assertThat(exact.predict(new double[] {0.317, 0, 0, 0})).isOne();

    HoeffdingTree lone =
        HoeffdingTree.builder(Schema.of(1))
            .numericSplits(HoeffdingTree.NumericSplits.BINNED)
            .bins(7)
            .build();
    IntStream.range(0, 200).forEach(i -> lone.learn(new double[] {i % 50}, i % 50 < 20 ? 0 : 1));
    assertThat(leaves(lone)).isEqualTo(7);
  }

  @Test
  void aDataSetThatContradictsTheSchemaIsRefused() {
    Schema schema =
        Schema.of(List.of("size", "colour"))
            .withCategories(1, List.of("red", "blue"))
            .withClasses(List.of("no", "yes"));
    HoeffdingTree tree = HoeffdingTree.builder(schema).build();
    Dataset rows = Dataset.of(new double[] {1, 0, 2, 1}, 2, new float[] {0, 1});
    Map.of(
            "feature names", Schema.of(List.of("colour", "size")),
            "classes", schema.withClasses(List.of("yes", "no")),
            "labels for feature 1", schema.withCategories(1, List.of("blue", "red")),
            "feature 'size' is numeric", schema.withCategories(0, List.of()))
        .forEach(
            (cause, other) -> {
              assertThatThrownBy(() -> tree.learn(rows.withSchema(other), 1))
                  .hasMessageContaining(cause);
              assertThatThrownBy(() -> tree.learnAtOnce(rows.withSchema(other)))
                  .hasMessageContaining(cause);
            });
    assertThat(tree.rowCount()).isZero();
    tree.learn(rows, 1);
    tree.learn(rows.withSchema(schema), 2);
    assertThat(tree.rowCount()).isEqualTo(6);
  }

  @Test
  void aBadSettingIsRefusedWhereItIsGiven() {
    assertThatThrownBy(() -> HoeffdingTree.builder(Feed.SCHEMA).subspace(5))
        .hasMessage("the features in a subspace must be from 1 to 4, not 5");
    assertThatThrownBy(() -> HoeffdingTree.builder(Feed.SCHEMA).maxBytes(0))
        .hasMessage("the memory cap must be at least 1, not 0");
  }

  /// Two equal features tie for ever, so only the limits can force the split.
  @ParameterizedTest
  @CsvSource({"0.95, 0, 0, 600", "0.999, 0, 0, 1400", "0.999, 0, 350, 400", "0.95, 1000, 0, 1100"})
  void waitsForTheBoundOrTheSampleLimits(
      double confidence, int minSamples, int maxSamples, int splitRow) {
    HoeffdingTree tree =
        HoeffdingTree.builder(Schema.of(2))
            .gracePeriod(100)
            .confidence(confidence)
            .minSamples(minSamples)
            .maxSamples(maxSamples)
            .build();
    while (leaves(tree) == 1) {
      double value = feed.row()[0];
      tree.learn(new double[] {value, value}, value > 0.5 ? 1 : 0);
    }
    assertThat(tree.rowCount()).isEqualTo(splitRow);
  }

  @Test
  void aCategoryThatComesLateGetsABranchOfItsOwn() {
    HoeffdingTree tree = tree().leaves(HoeffdingTree.Leaves.MAJORITY).build();
    feed.teach(tree, 3000, row -> row[3] % 2);
    double[] late = {0.5, 0.5, 0, 9};
    double[] later = {0.5, 0.5, 0, 10};
    for (int i = 0; i < 500; i++) {
      tree.learn(late, 1);
      tree.learn(later, 0);
    }
    assertThat(tree.predict(late)).isOne();
    assertThat(tree.predict(later)).isZero();
    assertThat(feed.accuracy(tree, row -> row[3] % 2)).isOne();
  }

  @Test
  void missingValuesGoTheWayOfMostRows() {
    HoeffdingTree tree =
        feed.teach(
            tree().leaves(HoeffdingTree.Leaves.MAJORITY).maxDepth(1).build(),
            2000,
            row -> row[0] > 0.2 ? 1 : 0);
    assertThat(tree.predict(new double[] {Double.NaN, 0, 0, 0})).isOne();
    tree.reset();
    feed.teach(tree, 2000, row -> row[0] > 0.8 ? 1 : 0);
    assertThat(tree.predict(new double[] {Double.NaN, 0, 0, 0})).isZero();
  }

  @Test
  void naiveBayesLeavesPredictBeforeTheFirstSplit() {
    ToDoubleFunction<double[]> slant = row -> row[0] + row[1] > 1 ? 1 : 0;
    assertThat(feed.accuracy(feed.teach(tree().build(), 150, slant), slant)).isGreaterThan(0.85);
    assertThat(
            feed.accuracy(
                feed.teach(tree().leaves(HoeffdingTree.Leaves.MAJORITY).build(), 150, slant),
                slant))
        .isLessThan(0.55);
  }

  @Test
  void batchModeAndPassesMakeMoreOfFewRows() {
    Dataset few = feed.dataset(400, Feed.THREE);
    HoeffdingTree.Builder plain = tree().leaves(HoeffdingTree.Leaves.MAJORITY);
    HoeffdingTree once = plain.build();
    HoeffdingTree often = plain.build();
    HoeffdingTree batch = plain.build();
    once.learn(few, 1);
    often.learn(few, 20);
    batch.learnAtOnce(few);
    assertThat(feed.accuracy(once, Feed.THREE)).isLessThan(0.85);
    assertThat(feed.accuracy(often, Feed.THREE)).isGreaterThan(0.92);
    assertThat(feed.accuracy(batch, Feed.THREE)).isGreaterThan(0.92);
    assertThat(List.of(once.rowCount(), often.rowCount(), batch.rowCount()))
        .containsExactly(400L, 8000L, 400L);
  }

  @ParameterizedTest
  @EnumSource
  void staysUnderItsMemoryCap(HoeffdingTree.NumericSplits splits) {
    HoeffdingTree.Builder eager = tree().numericSplits(splits).gracePeriod(50).tieThreshold(1);
    HoeffdingTree capped = eager.maxBytes(60_000).build();
    ToDoubleFunction<double[]> noisy = row -> (row[0] > 0.5) != (row[1] * 1000 % 1 < 0.2) ? 1 : 0;
    for (int i = 0; i < 300; i++) {
      assertThat(feed.teach(capped, 100, noisy).byteSize()).isLessThanOrEqualTo(60_000);
    }
    assertThat(capped.toBytes()).hasSizeLessThan(60_000);
    assertThat(feed.accuracy(capped, noisy)).isGreaterThan(0.75);
    assertThat(feed.teach(eager.maxBytes(1 << 30).build(), 30_000, noisy).byteSize())
        .isGreaterThan(200_000);
  }

  @Test
  void depthCanBeRaisedWhileItRuns() {
    HoeffdingTree tree = feed.teach(tree().maxDepth(1).build(), 5000, Feed.THREE);
    assertThat(leaves(tree)).isEqualTo(2);
    tree.setMaxDepth(4);
    assertThat(leaves(feed.teach(tree, 5000, Feed.THREE))).isGreaterThan(2);
  }

  @Test
  void namedClassesAreAllThereAre() {
    HoeffdingTree tree =
        HoeffdingTree.builder(Feed.SCHEMA.withClasses(List.of("x", "y", "z"))).build();
    assertThat(tree.probabilities(feed.row())).containsExactly(1 / 3.0, 1 / 3.0, 1 / 3.0);
    assertThatThrownBy(() -> tree.learn(feed.row(), 3)).hasMessageContaining("classes end at 2");
    assertThatThrownBy(() -> tree.learn(new double[] {0, 0, 0, 1.5}, 0))
        .hasMessageContaining("'kind' is 1.5", "category code");
  }

  private static HoeffdingTree.Builder tree() {
    return HoeffdingTree.builder(Feed.SCHEMA);
  }

  private static int leaves(HoeffdingTree tree) {
    return tree.shapes().getFirst().leafCount();
  }
}
