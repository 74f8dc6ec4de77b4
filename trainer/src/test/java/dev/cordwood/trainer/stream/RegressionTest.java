package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// The Hoeffding tree and the adaptive forest on values.
class RegressionTest {
  private final Feed feed = new Feed(1);

  /// Depends on a number, on two categories that are not neighbours, and on a value's absence.
  private static double steps(double[] row) {
    return (row[0] > 0.5 ? 8 : 0) + (row[3] % 2 == 1 ? 4 : 0) + (Double.isNaN(row[2]) ? 2 : 0);
  }

  static Stream<Named<TreeLearner>> learners() {
    return Stream.of(
        Named.of("tree", tree().build()),
        Named.of(
            "forest", AdaptiveRandomForest.builder(Feed.SCHEMA).regression(true).trees(4).build()));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void learnsNumbersCategoriesAndGapsFarFromZero(TreeLearner learner) {
    ToDoubleFunction<double[]> far = row -> 1e9 + steps(row);
    assertThat(error(feed.teach(learner, 6000, far), far)).isLessThan(0.4);
    assertThat(learner.classCount()).isZero();
    assertThatThrownBy(() -> learner.probabilities(feed.row())).hasMessageContaining("not classes");
  }

  /// Leaves that only went on averaging would still be off by several units.
  @ParameterizedTest
  @MethodSource("learners")
  void recoversFromADriftAndResumesInTheMiddleOfIt(TreeLearner learner) {
    ToDoubleFunction<double[]> reversed = row -> -steps(row);
    feed.teach(feed.teach(learner, 10_000, RegressionTest::steps), 150, reversed);
    byte[] saved = learner.toBytes();
    byte[] unbroken = new Feed(2).teach(learner, 4000, reversed).toBytes();
    assertThat(error(learner, reversed)).isLessThan(0.6);
    assertThat(learner.rowCount()).isEqualTo(14_150);
    learner.restore(saved);
    assertThat(new Feed(2).teach(learner, 4000, reversed).toBytes()).isEqualTo(unbroken);
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aSnapshotPredictsAsTheLearnerDoes(TreeLearner learner) {
    feed.teach(learner, 4000, row -> steps(row) + row[1]);
    try (Forest forest = learner.snapshot();
        Scorer scorer = Scorer.builder(forest).warmUp(false).build()) {
      for (int i = 0; i < 500; i++) {
        double[] row = feed.row();
        row[i % 4] = new double[] {row[i % 4], Double.NaN, 17, Double.POSITIVE_INFINITY, 1}[i % 5];
        assertThat((double) scorer.predictOne(row)).isCloseTo(learner.predict(row), within(1e-5));
      }
    }
  }

  @Test
  void takesTheCutThatReducesTheVarianceMost() {
    HoeffdingTree tree =
        HoeffdingTree.builder(Schema.of(1)).regression(true).minSamples(0).maxDepth(1).build();
    tree.learnAtOnce(Dataset.of(new double[] {1, 2, 3, 4, 5}, 1, new float[] {1, 2, 3, 10, 12}));
    assertThat(tree.predict(new double[] {3.4})).isEqualTo(2);
    assertThat(tree.predict(new double[] {3.6})).isEqualTo(11);
  }

  @Test
  void binsFollowValuesThatComeInOrder() {
    HoeffdingTree tree = HoeffdingTree.builder(Schema.of(1)).regression(true).maxDepth(1).build();
    float[] targets = new float[1000];
    Arrays.fill(targets, 700, 1000, 1);
    tree.learnAtOnce(Dataset.of(IntStream.range(0, 1000).asDoubleStream().toArray(), 1, targets));
    assertThat(tree.predict(new double[] {640})).isLessThan(0.1);
    assertThat(tree.predict(new double[] {760})).isGreaterThan(0.9);
  }

  @Test
  void doesNotSplitOnNoiseOrOnAConstant() {
    SplittableRandom noise = new SplittableRandom(3);
    for (int deviation = 0; deviation < 2; deviation++) {
      int scale = deviation;
      HoeffdingTree tree =
          feed.teach(
              tree().confidence(1 - 1e-5).build(), 5000, row -> 0.1 + scale * noise.nextGaussian());
      assertThat(tree.shapes().getFirst().leafCount()).isOne();
    }
  }

  @Test
  void linearLeavesFitASlopeThatMeansCannot() {
    ToDoubleFunction<double[]> slope = row -> 30 * row[0] - 20 * row[1];
    assertThat(error(feed.teach(tree().build(), 3000, slope), slope)).isGreaterThan(1.5);
    assertThat(error(feed.teach(tree().linearLeaves(true).build(), 3000, slope), slope))
        .isLessThan(0.7);
  }

  @Test
  void keepsToItsMemoryCap() {
    HoeffdingTree tree = tree().gracePeriod(20).maxBytes(50_000).build();
    feed.teach(tree, 20_000, row -> Math.sin(9 * row[0]) * row[1]);
    assertThat(tree.byteSize()).isBetween(25_000L, 50_000L);
  }

  @Test
  void refusesSettingsThatContradictEachOther() {
    Schema classes = Feed.SCHEMA.withClasses(List.of("no", "yes"));
    assertThatThrownBy(HoeffdingTree.builder(classes).regression(true)::build)
        .hasMessageContaining("names classes");
    assertThatThrownBy(HoeffdingTree.builder(classes).linearLeaves(true)::build)
        .hasMessageContaining("regression only");
    assertThatThrownBy(
            AdaptiveRandomForest.builder(Feed.SCHEMA)
                    .regression(true)
                    .members((schema, unused) -> HoeffdingTree.builder(schema).build())
                ::build)
        .hasMessageContaining("must be a regressor");
  }

  private static HoeffdingTree.Builder tree() {
    return HoeffdingTree.builder(Feed.SCHEMA).regression(true);
  }

  private double error(StreamingLearner learner, ToDoubleFunction<double[]> concept) {
    return feed.mean(row -> Math.abs(learner.predict(row) - concept.applyAsDouble(row)));
  }
}
