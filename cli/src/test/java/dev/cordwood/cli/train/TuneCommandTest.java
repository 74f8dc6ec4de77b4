package dev.cordwood.cli.train;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.ProcessTest;
import dev.cordwood.cli.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class TuneCommandTest {
  private Customers table;

  @BeforeEach
  void writeTable(@TempDir Path folder) throws IOException {
    table = Customers.in(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--seed 3",
        "--loss focal --gamma 1 --increasing x --interaction x,z --interaction day --goss --rounds 12",
        "--early-stopping 3 --depth-wise --class-weight yes=2 --calibration isotonic --max-bins 16",
        "--learner random-forest --rounds 5"
      })
  void theSavedSettingsGiveTrainTheSameModel(String words) throws IOException {
    String split = " --split-by-group shop";
    Run run =
        table.succeed(
            "tune",
            words + split + " --trials 3 --folds 2 -o @tuned.cord --save-settings @best.json");
    table.succeed("train", "--settings @best.json -o @again.cord" + split);
    assertThat(table.file("again.cord")).hasSameBinaryContentAs(table.file("tuned.cord"));
    assertThat(run.out()).isEqualToIgnoringWhitespace(Files.readString(table.file("best.json")));
    assertThat(run.err()).contains("trial 3: ", "training on all 300 rows");
  }

  @Test
  void givenSettingsStayEvenAtTheirDefaults() {
    Run run =
        table.succeed(
            "tune",
            "--rounds 4 --max-leaves 31 --set eta=0.1 --range l1=1,2 --trials 3 --folds 2 --json -o @m.cord");
    assertThat(run.out())
        .contains(
            "\"settings\":{\"rounds\":4,\"learning-rate\":0.1,\"max-leaves\":31,",
            "\"ranges\":{\"min-leaf-rows\":\"2..15:log\",\"l1\":\"1,2\",\"l2\":",
            "\"trials\":[{\"trial\":1,\"log-loss\":");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSearchThatIsKilledResumesToTheSameModel(boolean forcibly) throws Exception {
    String words = "--rounds 30 --folds 2 --checkpoint @study -o @model.cord --trials ";
    Process process = ProcessTest.launch(table.call("tune", words + 100_000));
    try (BufferedReader progress = process.errorReader(UTF_8)) {
      assertThat(progress.lines().anyMatch(line -> line.contains("trial 2: "))).isTrue();
      assertThat(forcibly ? process.toHandle().destroyForcibly() : process.toHandle().destroy())
          .isTrue();
      assertThat(process.waitFor()).isNotZero();
    }
    assertThat(Files.exists(table.file("model.cord"))).as("the best so far").isNotEqualTo(forcibly);
    Run resumed = table.succeed("tune", words + "10 --json");
    Run unbroken =
        table.succeed("tune", "--rounds 30 --folds 2 -o @unbroken.cord --trials 10 --json");
    assertThat(resumed.err()).contains("resuming after trial").doesNotContain("trial 2: ");
    assertThat(resumed.out()).isEqualTo(unbroken.out());
    assertThat(table.file("model.cord")).hasSameBinaryContentAs(table.file("unbroken.cord"));
  }

  @Test
  void aTimeLimitEndsTheSearch() {
    table.succeed("tune", "--rounds 5 --folds 2 --time-limit 0.2s -o @model.cord");
    assertThat(table.file("model.cord")).isNotEmptyFile();
  }

  @Test
  void aFileThatIsNotThisSearchsIsLeftAlone() throws IOException {
    String words = "--rounds 2 --folds 2 --trials 1 -o @model.cord --checkpoint @study";
    table.succeed("tune", words);
    byte[] study = Files.readAllBytes(table.file("study"));
    Run other = table.run("tune", words + " --seed 1");
    assertThat(other.err()).contains("another search: seed is 0 there, and 1 here");
    assertThat(other.exitCode()).isEqualTo(1);
    assertThat(table.file("study")).hasBinaryContent(study);
    Files.writeString(table.file("study"), "notes");
    assertThat(table.run("tune", words).exitCode()).isEqualTo(1);
    assertThat(table.file("study")).hasContent("notes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --trials 0                        | at least 1
          --time-limit soon                 | such as 90s
          --range l2                        | NAME=RANGE
          --range l2=a..b                   | is no range
          --range l2=0..1:log               | must start above 0
          --range l2=5..1                   | must start below its end
          --range l2=1..2 --l2 1            | both a fixed value and a range
          --range seed=1..2                 | cannot be searched
          --save-settings @model.cord       | must name different files
          """)
  void aWrongCallIsRefusedBeforeAnyWork(String words, String message) {
    table.run("tune", words + " -o @model.cord").assertFailed(2, message);
  }
}
