package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.PageHinkley;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamingBoosterTest {
  private final Feed feed = new Feed(5);

  @Test
  void replacesTreesWhenTheOldSplitsNoLongerServe() {
    ToDoubleFunction<double[]> other = row -> row[1] > 0.4 ? 1 : 0;
    StreamingBooster booster = feed.teach(booster().maxDepth(2).build(), 6000, Feed.MIXED);
    assertThat(booster.driftCount()).isZero();
    assertThat(feed.accuracy(feed.teach(booster, 1500, other), other)).isGreaterThan(0.95);
    assertThat(booster.driftCount()).isBetween(1L, 2L);
    assertThat(booster.replacementCount()).isGreaterThan(5);

    StreamingBooster blind = booster().maxDepth(2).detector(new PageHinkley(1, 1e9)).build();
    feed.teach(feed.teach(blind, 6000, Feed.MIXED), 1500, other);
    assertThat(blind.replacementCount()).isZero();
  }

  @Test
  void learnsWhatAMissingValueMeans() {
    ToDoubleFunction<double[]> gap = row -> Double.isNaN(row[2]) ? 1 : 0;
    assertThat(feed.accuracy(feed.teach(booster().build(), 3000, gap), gap)).isGreaterThan(0.99);
  }

  @Test
  void aFeatureThatStartsConstantCanStillBeSplitOn() {
    StreamingBooster booster =
        StreamingBooster.builder(Schema.of(1)).steps(20).learningRate(0.2).build();
    IntStream.range(0, 2000).forEach(index -> booster.learn(new double[] {7}, 0));
    IntStream.range(0, 2000).forEach(i -> booster.learn(new double[] {i % 10}, i % 10 > 7 ? 1 : 0));
    assertThat(booster.predict(new double[] {9})).isCloseTo(1, within(0.1));
    assertThat(booster.predict(new double[] {3})).isCloseTo(0, within(0.1));
  }

  @Test
  void adjustmentsTakeEffectAndResetUndoesThem() {
    StreamingBooster booster = feed.teach(booster().maxDepth(1).build(), 3000, Feed.MIXED);
    double[] row = {0.9, 0.5, 0, 0};
    double sure = booster.probabilities(row)[1];
    assertThat(booster.diagnostics().depthSufficiency()).isLessThan(0.3);
    DiagnosticLearner.Diagnostics before = booster.diagnostics();

    booster.setL2(1000);
    assertThat(booster.probabilities(row)[1]).isLessThan(sure);
    assertThat(booster.diagnostics().penaltyShare()).isGreaterThan(before.penaltyShare());
    assertThat(booster.diagnostics().effectiveParameters())
        .isLessThan(before.effectiveParameters());
    booster.setL2(1);
    booster.setLearningRate(0.01);
    assertThat(booster.probabilities(row)[1]).isLessThan(sure);
    booster.setLearningRate(0.2);
    booster.setSteps(25);
    assertThat(booster.probabilities(row)[1]).isEqualTo(sure);
    assertThat(booster.shapes()).hasSize(25);
    booster.setMaxDepth(4);
    assertThat(feed.accuracy(feed.teach(booster, 3000, Feed.MIXED), Feed.MIXED))
        .isGreaterThan(0.97);
    assertThat(booster.diagnostics().uncertainty()).isLessThan(before.uncertainty());

    assertThat(StreamingBooster.fromBytes(booster.toBytes()).maxDepth()).isEqualTo(4);
    booster.reset();
    assertThat(booster.toBytes()).isEqualTo(booster().maxDepth(1).build().toBytes());
  }

  @Test
  void residualsAlignWhenTheLearnerLags() {
    SplittableRandom random = new SplittableRandom(6);
    StreamingBooster booster = StreamingBooster.builder(Feed.SCHEMA).steps(5).build();
    assertThat(
            feed.teach(booster, 3000, unused -> random.nextGaussian())
                .diagnostics()
                .residualAlignment())
        .isBetween(-0.15, 0.15);
    assertThat(
            feed.teach(booster, 1000, unused -> booster.rowCount() / 10.0)
                .diagnostics()
                .residualAlignment())
        .isGreaterThan(0.9);
  }

  @Test
  void pruningRestartsOnlyATreeThatDoesHarm() {
    StreamingBooster booster =
        feed.teach(booster().steps(3).featureShare(1).build(), 3000, Feed.MIXED);
    assertThat(booster.prune()).isFalse();
    booster.setPruneHalfLife(2);
    feed.teach(booster, 100, Feed.MIXED);
    feed.teach(booster, 5, Feed::flipped);
    assertThat(booster.prune()).isTrue();
    assertThat(booster.shapes()).filteredOn(shape -> shape.rowCount() == 0).hasSize(1);
  }

  @Test
  void aTightMemoryCapSlowsGrowthButDoesNotStopIt() {
    StreamingBooster tight = feed.teach(booster().maxBytes(1).build(), 6000, Feed.MIXED);
    assertThat(tight.toBytes().length)
        .isLessThan(feed.teach(booster().build(), 6000, Feed.MIXED).toBytes().length / 2);
    assertThat(tight.shapes()).anyMatch(shape -> shape.depth() > 1);
  }

  @Test
  void schedulesGiveTheirRates() {
    assertThat(rates(RateSchedule.constant(0.3))).containsOnly(0.3);
    assertThat(rates(RateSchedule.linear(0.5, 0.1, 4)))
        .containsExactly(new double[] {0.5, 0.4, 0.3, 0.2, 0.1, 0.1, 0.1}, within(1e-12));
    assertThat(rates(RateSchedule.exponential(0.8, 0.15, 2)))
        .containsExactly(new double[] {0.8, 0.5657, 0.4, 0.2828, 0.2, 0.15, 0.15}, within(1e-4));
    assertThat(rates(RateSchedule.cosine(0.5, 0.1, 4)))
        .containsExactly(new double[] {0.5, 0.4414, 0.3, 0.1586, 0.5, 0.4414, 0.3}, within(1e-4));
    // The target is constant, so no stretch after the first is any better.
    assertThat(rates(RateSchedule.plateau(0.4, 0.15, 2)))
        .containsExactly(0.4, 0.4, 0.4, 0.4, 0.2, 0.2, 0.15);
    assertThatThrownBy(() -> RateSchedule.plateau(0.1, 0.2, 5))
        .hasMessageContaining("not be above");
  }

  private double[] rates(RateSchedule schedule) {
    StreamingBooster booster =
        StreamingBooster.builder(Feed.SCHEMA).steps(1).schedule(schedule).build();
    double[] rates = new double[7];
    for (int row = 0; row < rates.length; row++) {
      rates[row] = booster.learningRate();
      booster.learn(feed.row(), 1);
    }
    return rates;
  }

  private static StreamingBooster.Builder booster() {
    return StreamingBooster.builder(Feed.SCHEMA).loss(Loss.logistic()).steps(20).learningRate(0.2);
  }
}
