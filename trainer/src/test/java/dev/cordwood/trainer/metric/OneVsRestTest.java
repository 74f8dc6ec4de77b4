package dev.cordwood.trainer.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Samples;
import java.io.Serializable;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OneVsRestTest {
  private static final float[] CHANCES = {
    0.5f, 0.3f, 0.2f, 0.2f, 0.3f, 0.5f, 0.6f, 0.1f, 0.3f, 0.1f, 0.7f, 0.2f, 0.3f, 0.4f, 0.3f, 0.4f,
    0.2f, 0.4f
  };
  private static final float[] WEIGHTS = {1, 2, 1, 3, 1, 2};
  private static final Dataset CLASSES =
      Dataset.of(new float[6], 1, new float[] {0, 1, 2, 1, 0, 2}).withWeights(WEIGHTS);

  /// The values are scikit-learn's.
  @ParameterizedTest
  @CsvSource({
    "auc-macro, 0.7734920635",
    "auc-weighted, 0.7971428571",
    "auc-micro, 0.8050000000",
    "average-precision-macro, 0.6119047619",
    "average-precision-weighted, 0.6828571429",
    "average-precision-micro, 0.6793650794"
  })
  void classesAndTheirLabelsHaveOneValue(String name, double expected) {
    float[] labels = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1};
    Metric<?> metric = Metrics.named(name);
    assertThat(Evaluation.of(CHANCES, CLASSES).measure(metric)).isCloseTo(expected, within(1e-9));
    assertThat(
            Evaluation.of(CHANCES, Dataset.of(new float[6], 1, labels).withWeights(WEIGHTS))
                .measure(metric))
        .isCloseTo(expected, within(1e-9));
  }

  @Test
  void aClassWithoutRowsIsLeftOut() {
    Dataset two = Dataset.of(new float[2], 1, new float[] {0, 1});
    float[] chances = {0.5f, 0.3f, 0.2f, 0.2f, 0.3f, 0.5f};
    assertThat(Evaluation.of(chances, two).measure(Metrics.auc(Average.MACRO))).isEqualTo(0.75);
  }

  @Test
  void thePlainMetricNamesTheAverage() {
    assertThatThrownBy(() -> Evaluation.of(CHANCES, CLASSES).measure(Metrics.auc()))
        .hasMessageContaining("-macro");
  }

  @ParameterizedTest
  @EnumSource
  void statesMergeRetractAndAreStored(Average average) {
    checkStates(Metrics.auc(average));
  }

  private static <S extends Serializable> void checkStates(Metric<S> metric) {
    SplittableRandom random = new SplittableRandom(1);
    RunningMetric<S> running = new RunningMetric<>(metric, 50);
    S older = metric.create();
    S newer = metric.create();
    assertThat(metric.finish(older)).isNaN();
    for (int row = 0; row < 200; row++) {
      double[] predictions = random.doubles(4).toArray();
      double[] target = {random.nextInt(4)};
      running.add(predictions, target, 1 + row % 3);
      metric.accumulate(row < 150 ? older : newer, predictions, target, 1 + row % 3);
    }
    RunningMetric<S> restored = new RunningMetric<>(metric, 50);
    restored.restore(running.toBytes());
    metric.merge(older, Samples.sent(newer));
    assertThat(restored.recent()).isEqualTo(metric.finish(newer));
    assertThat(restored.overall()).isEqualTo(metric.finish(older)).isNotEqualTo(restored.recent());
  }
}
