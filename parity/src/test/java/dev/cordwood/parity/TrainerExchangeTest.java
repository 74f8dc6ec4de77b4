package dev.cordwood.parity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Forests go from the trainer to XGBoost, and from the libraries to the trainer.
@ExtendWith(NeedsOpenMp.class)
class TrainerExchangeTest {
  private static final int WIDTH = 7;
  private static final int CATEGORY = 4;
  private static final int COUNT = 3000;

  @TempDir Path folder;

  private final SyntheticRows rows = new SyntheticRows(COUNT, WIDTH, 1);

  static Stream<Arguments> losses() {
    return Stream.of(
        Arguments.of(Loss.squared(), 1),
        Arguments.of(Loss.logistic(), 1),
        Arguments.of(Loss.focal(2), 1),
        Arguments.of(Loss.tweedie(1.5), 1),
        Arguments.of(Loss.softmax(), 1),
        Arguments.of(Loss.multiLabel(), 2));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void xgboostGivesTheMarginsOfAnExportedForest(Loss loss, int targetCount) {
    float[] targets = new float[COUNT * targetCount];
    for (int i = 0; i < targets.length; i++) {
      int row = i / targetCount;
      // Some splits will then part the missing values from all others.
      boolean missing = Float.isNaN(rows.values[row * WIDTH + i % targetCount]);
      boolean third = rows.values[row * WIDTH + CATEGORY] % 3 == 0;
      targets[i] = missing ? 1 : !third ? rows.labels[row] : loss.name().equals("softmax") ? 2 : 0;
    }
    Schema schema =
        Schema.of(List.of("a", "b", "c", "d", "kind", "f", "g"))
            .withCategories(
                CATEGORY, IntStream.range(0, 120).mapToObj(code -> "é" + code).toList());
    for (int at = CATEGORY; at < rows.values.length; at += WIDTH) {
      rows.values[at] = Math.abs(rows.values[at]);
    }
    Path file = folder.resolve("model.json");
    try (Forest forest =
        GbdtTrainer.builder()
            .loss(loss)
            .rounds(15)
            .build()
            .train(Dataset.of(rows.values, WIDTH, targets).withSchema(schema))) {
      forest.saveXgboostJson(file);
      try (XgboostPeer peer = XgboostPeer.load(file, 1);
          Forest reread = Forest.load(file)) {
        assertThat(flat(peer.margins(rows.values, 0))).isEqualTo(score(forest, Output.MARGIN));
        assertThat(flat(peer.predict(rows.values)))
            .containsExactly(score(forest, Output.PREDICTION), within(1e-6f));
        assertThat(reread.categories(CATEGORY)).isEqualTo(schema.categories(CATEGORY));
        assertThat(reread.featureNames()).isEqualTo(schema.featureNames());
      }
    }
  }

  @Test
  void xgboostAgreesOnFloat64ValuesThatLieOnCuts() {
    double[] odd =
        IntStream.range(0, COUNT).mapToDouble(row -> (row % 30 * 2 + 1) / 10.0).toArray();
    double[] even = IntStream.range(0, COUNT).mapToDouble(row -> row % 30 * 2 / 10.0).toArray();
    float[] targets = new float[COUNT];
    float[] rounded = new float[COUNT];
    for (int row = 0; row < COUNT; row++) {
      targets[row] = row % 30;
      rounded[row] = (float) even[row];
    }
    Path file = folder.resolve("model.json");
    try (Forest forest =
            GbdtTrainer.builder().rounds(15).build().train(Dataset.of(odd, 1, targets));
        Scorer scorer = Scorer.builder(forest).build()) {
      forest.saveXgboostJson(file);
      float[] ours = new float[COUNT];
      scorer.predict(even, COUNT, ours);
      try (XgboostPeer peer = XgboostPeer.load(file, 1)) {
        assertThat(flat(peer.margins(rounded, 0))).isEqualTo(ours);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xgboost",
        "objective=binary sigmoid=0.7",
        "objective=binary boosting=rf bagging_freq=1 bagging_fraction=0.5"
      })
  void moreRoundsGoOnTopOfAnImportedForest(String source) {
    Dataset data = Dataset.of(rows.values, WIDTH, rows.labels);
    try (Forest imported = imported(source);
        TrainingRun run =
            GbdtTrainer.builder()
                .loss(Loss.logistic())
                .rounds(20)
                .build()
                .newRun(data)
                .onTopOf(imported)
                .start();
        Forest unchanged = run.forest();
        Forest both = run.complete()) {
      assertThat(score(unchanged, Output.PREDICTION))
          .containsExactly(score(imported, Output.PREDICTION), within(1e-6f));
      // LightGBM's forests move their sum to float64 every 16 rounds, which the trainer does not.
      assertThat(score(both, Output.MARGIN))
          .containsExactly(run.margins(), within(source.equals("xgboost") ? 0 : 2e-6f));
      assertThat(both.roundCount()).isEqualTo(25);
      assertThat(Evaluation.of(both, data).measure(Metrics.logLoss()))
          .isLessThan(Evaluation.of(imported, data).measure(Metrics.logLoss()) - 0.05);
    }
  }

  private Forest imported(String source) {
    if (!source.equals("xgboost")) {
      return Forest.load(
          LightgbmPeer.train(rows.doubles(), rows.labels, source, 5).getBytes(UTF_8));
    }
    try (XgboostPeer peer =
        XgboostPeer.train(
            rows.values,
            WIDTH,
            matrix -> matrix.setLabel(rows.labels),
            Map.of("objective", "binary:logistic", "nthread", 1),
            5)) {
      return Forest.load(peer.save(folder.resolve("base.json")));
    }
  }

  private float[] score(Forest forest, Output output) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      float[] out = new float[COUNT * scorer.outputWidth()];
      scorer.predict(rows.values, COUNT, out);
      return out;
    }
  }

  private static float[] flat(float[][] values) {
    FloatBuffer flat = FloatBuffer.allocate(values.length * values[0].length);
    Arrays.stream(values).forEach(flat::put);
    return flat.array();
  }
}
