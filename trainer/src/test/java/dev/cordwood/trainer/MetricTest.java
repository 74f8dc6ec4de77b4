package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.metric.AucState;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.ExactSum;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MetricTest {
  private static final Dataset BINARY = Dataset.of(new float[4], 1, new float[] {0, 0, 1, 1});
  private static final float[] CHANCES = {0.125f, 0.75f, 0.75f, 0.25f};

  static Stream<Arguments> byHand() {
    return Stream.of(
        Arguments.of(Metrics.rmse(), Math.sqrt((0.015625 + 0.5625 + 0.0625 + 0.5625) / 4)),
        Arguments.of(Metrics.mae(), 1.875 / 4),
        Arguments.of(Metrics.pinball(0.9), (0.1 * 0.875 + 0.9) / 4),
        Arguments.of(Metrics.logLoss(), -Math.log(0.875 * 0.25 * 0.75 * 0.25) / 4),
        Arguments.of(
            Metrics.focalLoss(2, 1, 3),
            -(Math.log(0.875) / 64 + 4 * 0.5625 * Math.log(0.25) + 3 * Math.log(0.75) / 16) / 4),
        Arguments.of(Metrics.accuracy(), 0.5),
        Arguments.of(Metrics.confusionMatrix(2), 0.5),
        Arguments.of(Metrics.auc(), 2.5 / 4));
  }

  @ParameterizedTest
  @MethodSource("byHand")
  void valuesMatchThoseWorkedOutByHand(Metric<?> metric, double expected) {
    assertThat(Evaluation.of(CHANCES, BINARY).measure(metric)).isCloseTo(expected, within(1e-15));
  }

  @ParameterizedTest
  @MethodSource("byHand")
  <S extends Serializable> void mergingAndRetractingLeaveNoTrace(Metric<S> metric) {
    SplittableRandom random = new SplittableRandom(1);
    S whole = metric.create();
    S window = metric.create();
    S other = Samples.sent(metric).create();
    assertThat(metric.finish(whole)).isNaN();
    metric.accumulate(window, new double[] {0.999}, new double[] {0}, 1e15);
    for (int row = 0; row < 500; row++) {
      double[] prediction = {random.nextDouble()};
      double[] target = {random.nextInt(2)};
      double weight = random.nextDouble(3);
      metric.accumulate(whole, prediction, target, weight);
      metric.accumulate(row % 3 == 0 ? window : other, prediction, target, weight);
    }
    metric.merge(window, Samples.sent(other));
    assertThat(metric.finish(window)).isNotEqualTo(metric.finish(whole));
    metric.retract(window, new double[] {0.999}, new double[] {0}, 1e15);
    assertThat(metric.finish(window)).isEqualTo(metric.finish(whole));
  }

  @Test
  void classesAreCountedByWeight() {
    float[] predictions = {0.7f, 0.2f, 0.1f, 0.25f, 0.25f, 0.5f};
    Evaluation rows =
        Evaluation.of(
            predictions,
            Dataset.of(new float[2], 1, new float[] {0, 1}).withWeights(new float[] {1, 3}));
    Metric<ConfusionMatrix> metric = Metrics.confusionMatrix(3);
    ConfusionMatrix matrix = metric.create();
    rows.accumulate(metric, matrix);
    assertThat(List.of(matrix.weight(0, 0), matrix.weight(1, 2), matrix.weight(2, 1)))
        .containsExactly(1.0, 3.0, 0.0);
    assertThat(rows.measure(Metrics.logLoss()))
        .isCloseTo(-(Math.log(0.7f) + 3 * Math.log(0.25)) / 4, within(1e-15));
    assertThatThrownBy(() -> rows.measure(Metrics.auc())).hasMessageContaining("3 classes");
    assertThatThrownBy(() -> rows.measure(Metrics.rmse())).hasMessageContaining("1 for 3");
  }

  @Test
  void ndcgSharesPlacesAmongTies() {
    Dataset queries =
        Dataset.of(new float[5], 1, new float[] {0, 2, 1, 0, 0})
            .withGroups(new int[] {7, 7, 7, 3, 3});
    double second = Math.log(2) / Math.log(3);
    assertThat(Evaluation.of(new float[] {9, 5, 5, 1, 2}, queries).measure(Metrics.ndcg(2)))
        .isCloseTo((2 * second / (3 + second) + 1) / 2, within(1e-15));
  }

  @Test
  void aucOfManyScoresStaysSmallAndClose() throws IOException {
    Metric<AucState> auc = Metrics.auc();
    AucState state = auc.create();
    SplittableRandom random = new SplittableRandom(2);
    int count = 350_000;
    long negatives = 0;
    long rightPairs = 0;
    for (int row = 0; row < count; row++) {
      boolean positive = random.nextInt(count) < row;
      auc.accumulate(state, new double[] {(float) row / count}, new double[] {positive ? 1 : 0}, 1);
      rightPairs += positive ? negatives : 0;
      negatives += positive ? 0 : 1;
      if (row == 99_999) {
        assertThat(Samples.serialised(state)).hasSizeLessThan(8_000_000);
      }
    }
    assertThat(auc.finish(state))
        .isCloseTo((double) rightPairs / (negatives * (count - negatives)), within(1e-6));
    assertThat(Samples.serialised(state)).hasSizeLessThan(8_000_000);
  }

  @Test
  void exactSumsRoundOnce() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 300; trial++) {
      ExactSum sum = new ExactSum();
      BigDecimal expected = BigDecimal.ZERO;
      int exponent = random.nextInt(-1100, 900);
      for (int i = 0; i < 20; i++) {
        double term = Math.scalb(random.nextGaussian(), exponent + random.nextInt(80));
        sum.add(term);
        expected = expected.add(new BigDecimal(term));
      }
      assertThat(sum.value()).isEqualTo(expected.doubleValue());
    }
  }
}
