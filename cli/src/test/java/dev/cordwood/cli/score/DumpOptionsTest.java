package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What an XGBoost dump lacks is never guessed.
class DumpOptionsTest {
  @TempDir Path folder;
  private Path dump;
  private Path rows;

  @BeforeEach
  void writeFiles() throws IOException {
    dump =
        Files.writeString(
            folder.resolve("dump.json"),
            """
            [{"nodeid":0,"split":"x","split_condition":1,"yes":1,"no":2,"missing":1,
              "children":[{"nodeid":1,"leaf":0},{"nodeid":2,"leaf":40}]}]""");
    rows = Files.writeString(folder.resolve("rows.csv"), "x\n0\n2\n");
  }

  @Test
  void withoutABaseScoreItIsOnlyInspected() {
    Run.of("score", dump, rows).assertFailed(1, "--base-score");
    Run.of("pack", dump, "-o", folder.resolve("dump.cord")).assertFailed(1, "--base-score");
    Run.of("score", dump, rows, "--objective", "reg:gamma").assertFailed(2, "needs --base-score");
    assertThat(Run.of("inspect", dump).lines()).contains("source         XGBoost dump");
  }

  @Test
  void withoutAnObjectiveItGivesMarginsAndSaysSo() {
    Run run = Run.of("score", dump, rows, "--base-score", "-0.5");
    assertThat(run.out().lines()).containsExactly("prediction", "-0.5", "39.5");
    assertThat(run.err()).contains("warning: a dump does not name its objective");
  }

  @Test
  void packStoresBoth() {
    Path packed = folder.resolve("dump.cord");
    Run pack =
        Run.of("pack", dump, "--base-score", 0.5, "--objective", "binary:logistic", "-o", packed);
    assertThat(pack.err()).isEmpty();
    assertThat(Run.of("score", packed, rows).lines().stream().skip(1).map(Double::valueOf))
        .containsExactly(0.5, 1.0);
  }
}
