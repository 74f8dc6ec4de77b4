package dev.cordwood.bench.duel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Duels with a real worker. It is cold, and nothing here depends on its speed.
class DuelTest {
  private static final Workload MODEL = Workload.XGBOOST_10_TREES;
  private static final Job ONE_BY_ONE = new Job(Call.PREDICT, 1);
  private static final Launcher LAUNCHER = new Launcher(List.of("-XX:TieredStopAtLevel=1"));

  @TempDir static Path folder;
  private static Worker worker;

  /// Cordwood's own trainer stands in for XGBoost, which would need a native library.
  @BeforeAll
  static void start() throws IOException {
    System.setProperty(ModelFolder.PROPERTY, folder.toString());
    SyntheticRows rows = new SyntheticRows(300, MODEL.features, 1);
    try (Forest forest =
        GbdtTrainer.builder()
            .rounds(1)
            .build()
            .train(Dataset.of(rows.values, rows.width, rows.labels))) {
      forest.saveXgboostJson(folder.resolve("xgboost_10_trees-28.json"));
    }
    worker = LAUNCHER.start(Engine.CORDWOOD, MODEL);
  }

  @AfterAll
  static void stop() {
    worker.close();
    System.clearProperty(ModelFolder.PROPERTY);
  }

  @Test
  void aWorkerGivesTheScorersBits() throws IOException {
    float[] expected = new float[6];
    try (Forest forest = Forest.load(MODEL.model(MODEL.features));
        Scorer scorer = Scorer.builder(forest).build()) {
      scorer.predict(MODEL.rowsToScore(6, MODEL.features), 6, expected);
    }
    assertThat(worker.answers(new Job(Call.PREDICT, 3), 5)).containsExactly(expected);
  }

  @Test
  void sidesThatAgreeAreTimed() throws IOException {
    DuelResult result = Duel.of(MODEL, new Job(Call.PREDICT, 3), ONE_BY_ONE).run(worker, worker);
    assertThat(List.of(result.nanos(), result.baselineNanos(), result.speedUp()))
        .allSatisfy(figure -> assertThat(figure).isPositive().isFinite());
  }

  @Test
  void sidesThatDisagreeAreRefused() {
    Duel otherRows = Duel.of(MODEL, new Job(Call.PREDICT, 1, true), ONE_BY_ONE);
    assertThatThrownBy(() -> otherRows.run(worker, worker))
        .hasMessageStartingWith("Cordwood beside Cordwood, in PREDICT calls of size 1: result");
  }

  @Test
  void aWorkerThatEndsIsReported() throws IOException {
    try (Worker broken = new Launcher(List.of("--no-such-option")).start(Engine.CORDWOOD, MODEL)) {
      assertThatThrownBy(broken::describe).hasMessageContaining("Cordwood ended with status 1");
    }
  }

  @Test
  void aTableSaysWhatItLeftOut() {
    Duel duel = Duel.of(MODEL, new Job(Call.INTERACTIONS, 1), Engine.CORDWOOD, Engine.RELEASE);
    DuelTable table = DuelTable.of("Title", "Release", List.of(duel));
    assertThat(table.render(new Duels(table.duels(), LAUNCHER, 1)))
        .contains("depth 6 is left out: Release has no INTERACTIONS call for it.")
        .doesNotContain("|");
  }
}
