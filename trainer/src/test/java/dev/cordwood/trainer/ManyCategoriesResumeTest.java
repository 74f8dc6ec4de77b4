package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManyCategoriesResumeTest {
  private static final int LABELS = 300;
  private static final int ROWS = 12 * LABELS;

  @TempDir Path folder;

  /// Version 0.1.0 wrote the files, after two rounds on these rows.
  @ParameterizedTest
  @ValueSource(ints = {16, 256})
  void aCheckpointFromWhenFewerLabelsHadBinsResumes(int maxBins) throws IOException {
    Path file = folder.resolve("run.cord");
    try (InputStream old = getClass().getResourceAsStream("labels-in-" + maxBins + "-bins.cord")) {
      Files.copy(old, file);
    }
    RawRows rows = (RawRows) rows(false);
    try (Forest old = Forest.load(file);
        TrainingRun run = start(rows, maxBins, file)) {
      assertThat(run.margins()).isEqualTo(rows.score(old, Output.MARGIN));
      try (Forest all = run.complete()) {
        assertThat(all.roundCount()).isEqualTo(4);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 256})
  void rowsThatDifferOnlyInTheirRarerLabelsAreOtherData(int maxBins) {
    Path file = folder.resolve("run.cord");
    try (TrainingRun run = start(rows(false), maxBins, file)) {
      run.complete().close();
    }
    start(rows(false), maxBins, file).close();
    assertThatThrownBy(() -> start(rows(true), maxBins, file)).hasMessageContaining("other data");
  }

  private static TrainingRun start(Dataset rows, int maxBins, Path file) {
    return GbdtTrainer.builder()
        .rounds(4)
        .maxLeaves(4)
        .maxBins(maxBins)
        .threads(1)
        .build()
        .newRun(rows)
        .checkpoint(file, 1)
        .start();
  }

  private static Dataset rows(boolean swapsLastLabels) {
    float[] values = new float[2 * ROWS];
    float[] targets = new float[ROWS];
    for (int row = 0; row < ROWS; row++) {
      values[2 * row] = (swapsLastLabels && row >= ROWS - 2 ? row ^ 1 : row) % LABELS;
      values[2 * row + 1] = row % 7;
      targets[row] = row % 2 * 100 + row % 7;
    }
    return Dataset.of(values, 2, targets).withSchema(Schema.of(2).withCategories(0, List.of()));
  }
}
