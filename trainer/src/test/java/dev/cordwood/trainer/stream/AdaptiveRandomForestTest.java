package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.drift.PageHinkley;
import dev.cordwood.trainer.stream.bagging.PoissonDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveRandomForestTest {

  private final Feed feed = new Feed(2);

  static Stream<DriftDetector> detectors() {
    return Stream.of(new Adwin(0.001), new PageHinkley(0.1, 20));
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void recoversFromADriftThatALoneTreeDoesNot(DriftDetector detector) {
    AdaptiveRandomForest forest =
        AdaptiveRandomForest.builder(Feed.SCHEMA).detectors(new Adwin(0.01), detector).build();
    HoeffdingTree tree = HoeffdingTree.builder(Feed.SCHEMA).build();
    feed.teach(forest, 8000, Feed.MIXED);
    feed.teach(tree, 8000, Feed.MIXED);
    long before = forest.driftCount();
    assertThat(feed.accuracy(feed.teach(forest, 1500, Feed::flipped), Feed::flipped))
        .isGreaterThan(0.9);
    assertThat(feed.accuracy(feed.teach(tree, 1500, Feed::flipped), Feed::flipped)).isLessThan(0.7);
    assertThat(before).isLessThan(3);
    assertThat(forest.driftCount() - before).isGreaterThanOrEqualTo(10);
    assertThat(forest.warningCount()).isPositive();
    assertThat(forest.shapes()).hasSize(10).allMatch(shape -> shape.rowCount() <= 1500);
  }

  @Test
  void reportsVotesAndEachTreesAccuracy() {
    AdaptiveRandomForest forest =
        feed.teach(AdaptiveRandomForest.builder(Feed.SCHEMA).trees(7).build(), 6000, Feed.THREE);
    int[] votes = forest.votes(new double[] {0.2, 0.95, 0, 0});
    assertThat(votes).hasSize(3);
    assertThat(Arrays.stream(votes).sum()).isEqualTo(7);
    assertThat(votes[2]).isGreaterThan(4);
    assertThat(Arrays.stream(forest.accuracies()).boxed())
        .hasSize(7)
        .doesNotHaveDuplicates()
        .allMatch(share -> share > 0.6 && share < 1);
  }

  @Test
  void takesAnyClassifierAsItsMembers() {
    List<Schema> given = new ArrayList<>();
    AdaptiveRandomForest forest =
        AdaptiveRandomForest.builder(Feed.SCHEMA)
            .subspace(3)
            .members(
                (schema, unused) -> {
                  given.add(schema);
                  return LinearLearner.builder(schema).loss(Loss.logistic()).build();
                })
            .build();
    ToDoubleFunction<double[]> slant = row -> row[0] + row[1] > 1 ? 1 : 0;
    assertThat(feed.accuracy(feed.teach(forest, 3000, slant), slant)).isGreaterThan(0.93);
    assertThat(given)
        .allMatch(schema -> schema.featureCount() == 3)
        .allMatch(schema -> schema.isCategorical(2) == schema.featureNames().contains("kind"));
    assertThat(Set.copyOf(given)).hasSizeGreaterThan(1);

    byte[] before = forest.toBytes();
    assertThatThrownBy(() -> forest.learn(feed.row(), 2)).hasMessageContaining("logistic");
    assertThat(forest.toBytes()).isEqualTo(before);
    assertThatThrownBy(forest::snapshot).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> AdaptiveRandomForest.fromBytes(before))
        .hasMessageContaining("build one with those");
    assertThatThrownBy(
            () ->
                AdaptiveRandomForest.builder(Feed.SCHEMA)
                    .members((schema, unused) -> LinearLearner.builder(schema).build())
                    .build())
        .hasMessageContaining("must be a classifier");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 6, 99})
  void weightsArePoisson(double mean) {
    PoissonDraws poisson = new PoissonDraws(mean);
    double[] counts =
        IntStream.range(0, 100_000).mapToDouble(i -> poisson.at((i + 0.5) / 100_000)).toArray();
    assertThat(Arrays.stream(counts).average().orElseThrow()).isCloseTo(mean, within(1e-3));
    assertThat(
            Arrays.stream(counts)
                    .map(count -> (count - mean) * (count - mean))
                    .average()
                    .orElseThrow()
                / mean)
        .isCloseTo(1, within(1e-3));
  }
}
