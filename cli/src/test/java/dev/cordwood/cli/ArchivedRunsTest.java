package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Version 0.2.0 wrote each run's checkpoint after two rounds, its model after four, and that
/// model's answers for the first rows. The table has gaps, labels, dates and amounts.
class ArchivedRunsTest {
  private static final Path FILES = Path.of("src/test/resources/dev/cordwood/cli/archive/runs");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          forest | prediction | --target size --ignore base,value,yes --learner random-forest --split-feature-share 0.5
          isotonic | prediction | --target size --ignore base,value,yes --calibration isotonic --calibration-share 0.3
          sigmoid | prediction | --target yes --ignore base,value,size --calibration sigmoid --class-weight balanced --positive no
          interval | interval | --target value --ignore base,yes,size --interval 0.8 --split-by-time day
          quantiles | prediction | --target value --ignore base,yes,size --quantile 0.1,0.5,0.9 --max-bins 4
          gamma | prediction | --target value --ignore yes,size --loss gamma --offset base --early-stopping 5 --split-by-group shop
          absolute | prediction | --target value --ignore base,yes,size --loss absolute --validation-share 0.2 --split row-order --metric r2
          weighted | margin | --target size --ignore base,value,yes --class-weight large=3 --learning-rate 1
          sparse | margin | --target label
          """)
  void theModelAndTheResumedCheckpointGiveItsAnswers(String name, String output, String options)
      throws IOException {
    Path table = FILES.resolve(name.equals("sparse") ? "rows.svm" : "rows.csv");
    String scoring = "--output " + output + (options.contains("--offset") ? " --offset base" : "");
    assertAnswers(name, run(scoring, "score", FILES.resolve(name + ".cord"), table));

    Path checkpoint =
        Files.copy(FILES.resolve(name + "-checkpoint.cord"), folder.resolve("run.cord"));
    Path model = folder.resolve("model.cord");
    String training = options + " --min-leaf-rows 5 --max-leaves 4 --rounds 4";
    assertThat(run(training, "train", table, "--checkpoint", checkpoint, "-o", model).err())
        .contains("resuming after round 2");
    assertAnswers(name, run(scoring, "score", model, table));
  }

  @Test
  void anExportToOnnxStillReadsTheTable() throws IOException {
    Run run =
        run(
            "--output prediction",
            "score",
            FILES.resolve("absolute.onnx"),
            FILES.resolve("rows.csv"));
    assertThat(run.err()).isEmpty();
    assertAnswers("absolute", run);
  }

  @Test
  void anIsotonicCalibrationIsStillKnownAsOne() {
    Run run =
        Run.of("score", FILES.resolve("isotonic.cord"), FILES.resolve("rows.csv"), "--rounds", 1);
    assertThat(run.exitCode()).isNotZero();
    assertThat(run.err()).contains("isotonic calibration holds only for its default 4 rounds");
  }

  private static void assertAnswers(String name, Run scored) throws IOException {
    List<String> pinned = Files.readAllLines(FILES.resolve(name + ".txt"));
    // `Math.exp` may differ in the last bit between platforms, and ONNX sums in float32.
    assertThat(numbers(scored.lines().subList(1, pinned.size() + 1)))
        .containsExactly(numbers(pinned), within(1e-6));
  }

  private static double[] numbers(List<String> lines) {
    return Arrays.stream(String.join(",", lines).split(",", -1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static Run run(String options, Object... start) {
    List<Object> call = new ArrayList<>(List.of(start));
    call.addAll(List.of(options.split(" ", -1)));
    Run run = Run.of(call.toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }
}
