package dev.cordwood.trainer.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.support.MetricChoice;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedMetricsTest {
  /// A maximum, which cannot be taken back.
  private record LargestError() implements Metric<double[]> {
    @Override
    public String name() {
      return "Largest-Error";
    }

    @Override
    public boolean higherIsBetter() {
      return false;
    }

    @Override
    public double[] create() {
      return new double[1];
    }

    @Override
    public void accumulate(double[] state, double[] predictions, double[] targets, double weight) {
      state[0] = Math.max(state[0], Math.abs(predictions[0] - targets[0]));
    }

    @Override
    public void merge(double[] state, double[] other) {
      state[0] = Math.max(state[0], other[0]);
    }

    @Override
    public double finish(double[] state) {
      return state[0];
    }
  }

  @Test
  void aRegisteredMetricIsFoundInAnyCaseAndIsOffered() {
    Metrics.register(new LargestError());
    assertThat(Metrics.named("largest-error")).isEqualTo(new LargestError());
    assertThatThrownBy(() -> Metrics.named("largest"))
        .hasMessageContaining("of your own, Largest-Error");
  }

  @ParameterizedTest
  @CsvSource({"AUC, built-in", "f1@0.2, built-in", "'a,b', no comma", "5, start with a letter"})
  void aNameThatCouldNotBeToldApartIsRefused(String name, String problem) {
    assertThatThrownBy(
            () -> Metrics.register(Metrics.mean(name, true, (predictions, targets) -> 0)))
        .hasMessageContaining(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "f1@1.5, from 0 to 1",
    "f1@high, a number after the @",
    "auc@0.5, there is no metric",
    "tweedie-deviance@0.5, at least 1",
    "'pinball@0.1,', a number after the @",
    "'pinball@0.1,2', the quantile"
  })
  void aWrongSettingIsRefused(String name, String problem) {
    assertThatThrownBy(() -> Metrics.named(name))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(problem);
  }

  @Test
  void quantilesStayTogetherInAList() {
    assertThat(MetricChoice.allNamed(List.of("pinball@0.1", ".9", "F1_macro", "r2")).values())
        .extracting(Metric::name)
        .containsExactly("pinball@0.1,0.9", "f1-macro", "r2");
  }

  @Test
  void aMetricThatCannotRetractStillHasAWindow() {
    RunningMetric<double[]> running = new RunningMetric<>(new LargestError(), 2);
    for (double error : new double[] {9, 5, 1, 2}) {
      running.add(new double[] {error}, new double[] {0}, 1);
    }
    assertThat(List.of(running.overall(), running.recent())).containsExactly(9.0, 2.0);
  }
}
