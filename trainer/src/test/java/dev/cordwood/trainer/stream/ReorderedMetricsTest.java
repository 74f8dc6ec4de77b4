package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.metric.Metrics;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReorderedMetricsTest {
  @Test
  void aRunResumesWithItsMetricsInAnotherOrderAndDrawsOnlyTheNewFirst() {
    TestThenTrain whole = offer(run("auc", "accuracy"), 0, 100);
    TestThenTrain resumed = run("auc", "accuracy");
    resumed.restore(offer(run("accuracy", "auc"), 0, 60).toBytes());
    offer(resumed, 60, 100);
    assertThat(resumed.metrics().getLast().overall())
        .isEqualTo(whole.metrics().getLast().overall());
    assertThat(resumed.curve()).hasSize(40).isEqualTo(whole.curve().subList(60, 100));
    assertThatThrownBy(() -> run("f1", "accuracy").restore(whole.toBytes()))
        .hasMessageContaining("not f1");
  }

  private static TestThenTrain run(String... metrics) {
    TestThenTrain.Builder plan = TestThenTrain.builder(HoeffdingTree.builder(Schema.of(1)).build());
    Stream.of(metrics).map(Metrics::named).forEach(plan::metric);
    return plan.build();
  }

  private static TestThenTrain offer(TestThenTrain run, int from, int to) {
    for (int row = from; row < to; row++) {
      run.offer(new double[] {row % 10}, row % 10 > 6 ? 1 : 0);
    }
    return run;
  }
}
