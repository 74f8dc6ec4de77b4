package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What a scheduled job over a partitioned folder meets. The scores are XGBoost's own.
class BatchJobTest {
  private static final String MODEL = "../examples/cancellation.json";
  private static final String ROWS = "../examples/subscribers.csv";

  @TempDir Path folder;

  @Test
  void onePartitionsFolderGivesItsValueAsAFeatureAndAsAKeptColumn() throws IOException {
    Path partition = Files.createDirectories(folder.resolve("day=2026-01-31/plan=student"));
    Files.writeString(partition.resolve("part-0.csv"), "months,support_calls\n23,1\n");
    assertThat(Run.of("score", MODEL, partition, "--keep", "day").lines())
        .containsExactly("day,prediction", "2026-01-31,0.7610579");
  }

  @Test
  void aNameThatPromisesAFolderGetsAWarning() {
    Run run = Run.of("score", MODEL, ROWS, "-o", folder + "/scores/");
    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).contains("will not be a folder");
    assertThat(folder.resolve("scores")).isRegularFile();
  }

  @Test
  void aFileGivenToOutputIsSentToDashO() {
    Run.of("score", MODEL, ROWS, "--output", "scores.parquet").assertFailed(2, "-o FILE");
  }

  @ParameterizedTest
  @CsvSource({
    "s.pq, true", "s.parquet.gzip, true", "s.JSON, true", "s.csv.zst, true",
    "s.parquet, false", "s.jsonl.gz, false", "s.txt, false", "s.parquet.csv, false"
  })
  void aNameThatPromisesAnotherFormatGetsAWarning(String name, boolean misleads) {
    Run run = Run.of("score", MODEL, ROWS, "-o", folder.resolve(name));
    assertThat(run.exitCode()).isZero();
    assertThat(run.err().contains("is written as CSV")).isEqualTo(misleads);
    assertThat(Run.of("score", MODEL, ROWS, "-o", folder.resolve(name), "--format", "csv").err())
        .doesNotContain("is written as CSV");
  }

  @Test
  void verifyFindsTheLabelThatMissingOnesWereFilledWith() {
    Run run =
        Run.withInput(
            "plan,months,support_calls,p\n,23,1,0.7610579\n",
            "verify",
            MODEL,
            "-",
            "--expected",
            "p");
    run.assertFailed(1, "1 of 1 rows differ");
    assertThat(run.out()).contains("missing labels", "as if they were 'student'");
  }
}
