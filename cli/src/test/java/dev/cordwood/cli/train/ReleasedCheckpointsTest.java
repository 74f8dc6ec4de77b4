package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Version 0.1.0 wrote each run's checkpoint after three rounds, and its model after six unbroken
/// ones. Like the other archived files, they are never made again.
class ReleasedCheckpointsTest {
  private static final Path FILES =
      Path.of("src/test/resources/dev/cordwood/cli/train/checkpoints");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          squared | rows.csv | --target value --ignore count,yes,grade,query --validation on-cuts.csv --interval 0.8
          poisson | rows.csv | --target count --ignore value,yes,grade,query --loss poisson --validation-share 0.2
          tweedie | rows.csv | --target count --ignore value,yes,grade,query --loss tweedie --power 1.3
          quantile | rows.csv | --target value --ignore count,yes,grade,query --loss quantile --quantile 0.8
          softmax | rows.csv | --target grade --ignore value,count,yes,query --loss softmax --row-share 0.8
          focal | rows.csv | --target yes --ignore value,count,grade,query --loss focal --alpha 0.25
          lambdarank | rows.csv | --target grade --ignore value,count,yes --group query
          totals | totals.csv | --target y
          totals-held-out | no-totals.csv | --target y --validation totals.csv
          libsvm | rows.svm | --target label
          long-steps | rows.csv | --target grade --ignore value,count,yes,query --loss softmax --learning-rate 1
          few-bins | rows.csv | --target value --ignore count,yes,grade --categorical query --max-bins 4
          held-out-classes | rows.csv | --target yes --ignore value,count,grade,query --validation-share 0.3
          """)
  void itResumesToTheUnbrokenRunsScores(String name, String table, String options)
      throws IOException {
    Run run = resume(name, FILES.resolve(table), options);
    assertThat(run.err()).contains("resuming after round 3", "trained 6 rounds");
    assertThat(run.err().contains("takes absent entries as missing"))
        .isEqualTo(name.equals("libsvm"));
    assertSameScores(name, table, options.contains("--interval") ? "interval" : "margin");
  }

  @Test
  void itKeepsItsRulesThroughFurtherCheckpoints() throws IOException {
    String options =
        "--target grade --ignore value,count,yes,query --loss softmax --learning-rate 1";
    Path table = FILES.resolve("rows.csv");
    Files.copy(FILES.resolve("long-steps-round-3.cord"), folder.resolve("run.cord"));
    train(table, options + " --rounds 4");
    assertThat(train(table, options + " --rounds 6").err()).contains("resuming after round 4");
    assertSameScores("long-steps", "rows.csv", "margin");
  }

  @Test
  void otherDataIsStillRefused() throws IOException {
    List<String> lines = Files.readAllLines(FILES.resolve("rows.csv"));
    Path fewer = Files.write(folder.resolve("fewer.csv"), lines.subList(0, lines.size() - 1));
    resume(
            "tweedie",
            fewer,
            "--target count --ignore value,yes,grade,query --loss tweedie --power 1.3")
        .assertFailed(1, "other data");
  }

  private void assertSameScores(String name, String table, String output) {
    Path rows = FILES.resolve(table);
    Path unbroken = FILES.resolve(name + "-round-6.cord");
    assertThat(Run.of("score", folder.resolve("model.cord"), rows, "--output", output).out())
        .isNotEmpty()
        .isEqualTo(Run.of("score", unbroken, rows, "--output", output).out());
  }

  private Run resume(String name, Path table, String options) throws IOException {
    Files.copy(FILES.resolve(name + "-round-3.cord"), folder.resolve("run.cord"));
    return train(table, options + " --rounds 6");
  }

  private Run train(Path table, String options) {
    Path checkpoint = folder.resolve("run.cord");
    return Run.of(
        Stream.concat(
                Stream.of(
                    "train", table, "--checkpoint", checkpoint, "-o", folder.resolve("model.cord")),
                Arrays.stream((options + " --min-leaf-rows 5 --max-leaves 4").split(" "))
                    .map(word -> word.endsWith(".csv") ? FILES.resolve(word) : word))
            .toArray());
  }
}
