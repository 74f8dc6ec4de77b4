package dev.cordwood.cli.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.cli.score.ScoreCommandTest;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlyModelTest {
  private static final Path CHURN = Path.of("../examples/churn.json");

  @TempDir Path folder;

  @Test
  void aWrongGuessGivesTheModelThatWasAskedFor() throws IOException {
    Path other = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
    EarlyModel.startFor("score", other.toString(), "rows.csv");
    try (Forest forest = EarlyModel.load(CHURN)) {
      assertThat(forest.toString()).contains("XGBoost");
    }
  }

  @Test
  void aRefusalFromTheOtherThreadKeepsItsTypeAndMessage() throws IOException {
    Path cut = Files.writeString(folder.resolve("cut.json"), "{\"learner\":");
    EarlyModel.startFor("score", cut.toString(), "rows.csv");
    assertThatThrownBy(() -> EarlyModel.load(cut))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("cut.json", "cut short")
        .hasStackTraceContaining("EarlyModel.call");
  }
}
