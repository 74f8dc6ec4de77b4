package dev.cordwood.trainer.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetricLimitsTest {
  @Test
  void r2LosesNothingToALargeMean() {
    Metric<R2State> r2 = new R2State.R2();
    R2State state = r2.create();
    for (double target : new double[] {-1, 0, 1}) {
      r2.accumulate(state, new double[] {1e15 + target / 2}, new double[] {1e15 + target}, 0.3);
    }
    assertThat(r2.finish(state)).isEqualTo(0.75);
  }

  @Test
  void r2OfAConstantIsOneOrZeroAndOfOneRowHasNoValue() {
    assertThat(of(new float[] {3, 3}, 3, 3).measure(Metrics.r2())).isOne();
    assertThat(of(new float[] {3, 4}, 3, 3).measure(Metrics.r2())).isZero();
    assertThat(of(new float[] {3}, 3).measure(Metrics.r2())).isNaN();
  }

  @Test
  void rowsWithoutAResultAreLeftOut() {
    Evaluation rows = of(new float[] {0.9f, Float.NaN, 0.2f}, 1, 1, 0);
    assertThat(rows.unansweredCount()).isOne();
    assertThat(rows.measure(Metrics.accuracy())).isOne();
    assertThat(rows.curves().auc()).isOne();
    assertThat(rows.residuals()[1]).isNaN();
    assertThatThrownBy(() -> of(new float[] {Float.NaN}, 1).measure(Metrics.rmse()))
        .hasMessage("the model has no result for any row");
  }

  @ParameterizedTest
  @CsvSource({
    "poisson-deviance, 1, -1, targets from 0 up",
    "poisson-deviance, 0, 1, predictions above 0",
    "gamma-deviance, 1, 0, targets above 0",
    "brier, 1.5, 1, needs probabilities",
    "f1, 0.5, 2, not a class from 0 to 1",
    "interval-width, 1, 1, a model with intervals",
    "'pinball@0.1,0.9', 1, 1, a prediction of each",
    "r2, Infinity, 1, r2 has no value"
  })
  void aRowThatAMetricCannotTakeIsRefused(
      String name, float prediction, float target, String problem) {
    assertThatThrownBy(() -> of(new float[] {prediction}, target).measure(Metrics.named(name)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(problem);
  }

  @Test
  void aThresholdNeedsTwoClasses() {
    assertThatThrownBy(() -> of(new float[] {0.2f, 0.3f, 0.5f}, 1).measure(Metrics.named("f1@0.3")))
        .hasMessageContaining("between two classes");
  }

  private static Evaluation of(float[] predictions, float... targets) {
    return Evaluation.of(predictions, Dataset.of(new float[targets.length], 1, targets));
  }
}
