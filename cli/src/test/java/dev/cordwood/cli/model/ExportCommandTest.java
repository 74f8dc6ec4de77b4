package dev.cordwood.cli.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportCommandTest {
  @TempDir static Path folder;
  private static Path table;
  private static Path model;

  @BeforeAll
  static void train() throws IOException {
    String rows = "basic,2024-01-05,1\nfamily,2024-01-05,5\nbasic,2024-06-01,3\n,2024-06-01,9\n";
    table = Files.writeString(folder.resolve("rows.csv"), "the plan,day,y\n" + rows.repeat(40));
    model = folder.resolve("model.cord");
    assertThat(Run.of("train", table, "--target=y", "--rounds=5", "-o", model).exitCode()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "a.ONNX, , ONNX",
    "b.txt, , XGBoost",
    "c.txt, lightgbm, LightGBM",
    "d.onnx, onnx-columns, ONNX",
    "e.onnx, xgboost, XGBoost"
  })
  void theOptionOrElseTheEndingChoosesTheFormat(String name, String format, String source) {
    Path file = folder.resolve(name);
    Run run =
        format == null
            ? Run.of("export", model, "-o", file)
            : Run.of("export", model, "-o", file, "--format", format);
    assertThat(run.exitCode()).isZero();
    assertThat(run.err().contains("--format lightgbm")).isEqualTo(name.equals("b.txt"));
    assertThat(Run.of("inspect", file).out()).contains(source);
  }

  @Test
  void anOnnxExportReadsTheSameTable() {
    Path file = folder.resolve("same.onnx");
    assertThat(Run.of("export", model, "-o", file).err())
        .contains("'the plan'", "onnx-columns", "1970");
    List<String> expected = Run.of("score", model, table).out().lines().toList();
    List<String> actual = Run.of("score", file, table).out().lines().toList();
    for (int row = 1; row <= 4; row++) {
      assertThat(Double.parseDouble(actual.get(row)) - Double.parseDouble(expected.get(row)))
          .isBetween(-1e-5, 1e-5);
    }
  }

  @Test
  void wrongCallsSayWhatWouldBeRight() {
    Run.of("export", model, "-o", folder.resolve("x"), "--format", "pmml")
        .assertFailed(2, "xgboost, lightgbm, onnx or onnx-columns");
    Run.of("export", model, "-o", folder.resolve("x.cord"), "--format", "onnx")
        .assertFailed(2, ".onnx file");
  }
}
