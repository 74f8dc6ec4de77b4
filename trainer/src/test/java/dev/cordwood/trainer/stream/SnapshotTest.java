package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotTest {
  private final Feed feed = new Feed(7);

  static Stream<Arguments> learners() {
    HoeffdingTree.Leaves majority = HoeffdingTree.Leaves.MAJORITY;
    List<Supplier<TreeLearner>> classifiers =
        List.of(
            () -> HoeffdingTree.builder(Feed.SCHEMA).leaves(majority).build(),
            () ->
                HoeffdingTree.builder(Feed.SCHEMA)
                    .leaves(majority)
                    .numericSplits(HoeffdingTree.NumericSplits.BINNED)
                    .build(),
            () ->
                AdaptiveRandomForest.builder(Feed.SCHEMA)
                    .tree(tree -> tree.leaves(majority))
                    .build(),
            () -> booster(Loss.softmax()));
    ToDoubleFunction<double[]> amount = row -> row[0] * row[3];
    return Stream.concat(
        classifiers.stream()
            .flatMap(
                each ->
                    Stream.of(
                        Arguments.of(each.get(), Feed.MIXED),
                        Arguments.of(each.get(), Feed.THREE))),
        Stream.of(
            Arguments.of(booster(Loss.squared()), amount),
            Arguments.of(booster(Loss.poisson()), amount)));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void scoresAsTheLearnerDoesAtAnyMoment(TreeLearner learner, ToDoubleFunction<double[]> concept) {
    for (int rows : new int[] {0, 1, 300, 4000}) {
      feed.teach(learner, rows, concept);
      try (Forest forest = learner.snapshot();
          Scorer scorer = Scorer.builder(forest).build()) {
        assertThat(forest.treeCount()).isEqualTo(learner.shapes().size());
        for (int i = 0; i < 300; i++) {
          double[] row = feed.row();
          row[i % 4] =
              new double[] {row[i % 4], Double.NaN, 17, 0.5, -0.0, Double.NEGATIVE_INFINITY, 1}
                  [i % 7];
          double[] expected =
              learner.classCount() == 0
                  ? new double[] {learner.predict(row)}
                  : learner.probabilities(row);
          double[] scores = new double[scorer.outputWidth()];
          scorer.predict(row, 1, scores);
          assertThat(
                  Arrays.stream(scores)
                      .allMatch(score -> learner.classCount() == 0 || (score >= 0 && score <= 1)))
              .isTrue();
          assertThat(scores)
              .containsExactly(
                  expected.length == 2 ? new double[] {expected[1]} : expected, within(1e-5));
        }
      }
    }
  }

  @Test
  void goesLiveWhileLearningGoesOn() {
    AdaptiveRandomForest learner = AdaptiveRandomForest.builder(Feed.SCHEMA).build();
    double[] row = {0.9, 0.5, 0, 0};
    try (LiveScorer live =
        LiveScorer.builder().scorer(scorer -> scorer.warmUp(false)).build(learner.snapshot())) {
      live.swap(feed.teach(learner, 3000, Feed.MIXED).snapshot());
      float first = live.predictOne(row);
      feed.teach(learner, 3000, Feed::flipped);
      assertThat(live.predictOne(row)).isEqualTo(first).isGreaterThan(0.7f);
      live.swap(learner.snapshot());
      assertThat(live.predictOne(row)).isLessThan(0.3f);
    }
  }

  @Test
  void takesNamesThatCameLater() {
    StreamingBooster learner = feed.teach(booster(Loss.softmax()), 500, Feed.THREE);
    Schema names =
        Feed.SCHEMA
            .withCategories(3, List.of("p", "q", "r", "s", "t"))
            .withClasses(List.of("x", "y", "z"));
    try (Forest forest = learner.snapshot(names)) {
      assertThat(Schema.of(forest).classNames()).isEqualTo(names.classNames());
      assertThat(forest.categories(3)).isEqualTo(names.categories(3));
      assertThat(forest.provenance().orElseThrow())
          .contains("\"trainer\":\"streaming-booster\"", "\"rows\":500");
    }
    assertThatThrownBy(() -> learner.snapshot(Schema.of(4))).isInstanceOf(DataException.class);
    assertThatThrownBy(() -> learner.snapshot(names.withClasses(List.of("x", "y"))))
        .isInstanceOf(DataException.class);
  }

  private static StreamingBooster booster(Loss loss) {
    return StreamingBooster.builder(Feed.SCHEMA).loss(loss).steps(20).learningRate(0.2).build();
  }
}
