package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.StreamingBooster;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Parts of the stored forms that the command's archive does not reach. A metric's file holds its
/// state after rows 0 to 29.
class ArchivedStatesTest {
  private static final Path FILES = Path.of("src/test/resources/dev/cordwood/trainer/archive");
  private static final Schema DATED =
      Schema.of(List.of("day", "plan", "price"))
          .withValueFormat(0, ValueFormat.DATE_DAY_FIRST)
          .withCategories(1, List.of("a", "b"))
          .withValueFormat(2, ValueFormat.AMOUNT_DECIMAL_COMMA.withUnit("€"))
          .withAbsentAsZero();

  @ParameterizedTest
  @ValueSource(strings = {"auc", "r2", "f1", "auc-macro"})
  void aRunningMetricGoesOnAsAnUnbrokenOne(String name) throws IOException {
    RunningMetric<?> restored = new RunningMetric<>(Metrics.named(name), 10);
    restored.restore(Files.readAllBytes(FILES.resolve(name + "-1.learner")));
    RunningMetric<?> unbroken = new RunningMetric<>(Metrics.named(name), 10);
    for (int row = 0; row < 35; row++) {
      unbroken.add(prediction(row), target(row), 1);
      if (row >= 30) {
        restored.add(prediction(row), target(row), 1);
      }
    }
    assertThat(restored.overall()).isFinite().isEqualTo(unbroken.overall());
    assertThat(restored.recent()).isFinite().isEqualTo(unbroken.recent());
  }

  /// Such a file is a list of metrics, each followed by its state.
  @ParameterizedTest
  @CsvSource({
    "0.1.0, rmse mae log-loss accuracy auc confusion-matrix",
    "0.2.0, r2 precision recall-macro f1 auc-macro average-precision brier"
  })
  @SuppressWarnings("BanSerializableRead") // The files are the test's own.
  void serialisedMetricsAndTheirStatesOpen(String version, String names)
      throws IOException, ClassNotFoundException {
    List<String> opened = new ArrayList<>();
    try (ObjectInputStream in =
        new ObjectInputStream(Files.newInputStream(FILES.resolve("metrics-" + version + ".ser")))) {
      List<?> saved = (List<?>) in.readObject();
      for (int at = 0; at < saved.size(); at += 2) {
        Metric<?> metric = (Metric<?>) saved.get(at);
        assertHoldsTheRows(metric, saved.get(at + 1));
        opened.add(metric.name());
      }
    }
    assertThat(opened).containsExactly(names.split(" ", -1));
  }

  @Test
  void aLearnerKeepsItsValueFormats() {
    StreamingBooster built = StreamingBooster.builder(DATED).loss(Loss.squared()).build();
    StreamingBooster back = StreamingBooster.fromBytes(built.toBytes());
    assertThat(back.schema()).isEqualTo(DATED);
    try (Forest snapshot = back.snapshot()) {
      assertThat(snapshot.valueFormat(0)).contains(ValueFormat.DATE_DAY_FIRST);
    }
  }

  @ParameterizedTest
  @CsvSource({"gamma, 4.169340161120415", "absolute, 4.179946312198245"})
  void aLearnerKeepsItsSchemaAndItsLoss(String name, double expected) {
    Loss loss = name.equals("gamma") ? Loss.gamma() : Loss.absolute();
    LinearLearner learner = LinearLearner.builder(DATED).loss(loss).build();
    learner.restore(FILES.resolve(name + "-1.learner"));
    learner.learn(new double[] {3, 1, 2}, 9);
    assertThat(learner.predict(new double[] {3, 1, 2})).isCloseTo(expected, within(1e-13));
  }

  @SuppressWarnings("unchecked") // A file has each metric's own state.
  private static <S extends Serializable> void assertHoldsTheRows(Metric<S> metric, Object saved) {
    S state = metric.create();
    for (int row = 0; row < 30; row++) {
      metric.accumulate(state, prediction(row), target(row), 1);
    }
    assertThat(metric.finish((S) saved))
        .as(metric.name())
        .isCloseTo(metric.finish(state), within(1e-13));
  }

  private static double[] prediction(int row) {
    return new double[] {(row * 7 % 10 + 0.5) / 10};
  }

  private static double[] target(int row) {
    return new double[] {row % 3 == 0 ? 1 : 0};
  }
}
