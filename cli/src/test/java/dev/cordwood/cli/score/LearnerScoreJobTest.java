package dev.cordwood.cli.score;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.cli.Run;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class LearnerScoreJobTest {
  /// Its probability of `yes` is a quarter of the colour's code plus the size; a missing value adds
  /// 0.125.
  private record Adder(boolean takesMissing) implements Predictor {
    @Override
    public Schema schema() {
      return Schema.of(List.of("colour", "size"))
          .withCategories(0, List.of("blue", "red"))
          .withClasses(List.of("no", "yes"));
    }

    @Override
    public int classCount() {
      return 2;
    }

    @Override
    public double predict(double[] row) {
      return scores(row)[1] > 0.5 ? 1 : 0;
    }

    @Override
    public Scores scoreKind() {
      return Scores.PROBABILITIES;
    }

    @Override
    public double[] scores(double[] row) {
      double yes =
          (Double.isNaN(row[0]) ? 0.125 : row[0] / 4) + (Double.isNaN(row[1]) ? 0.125 : row[1]);
      return new double[] {1 - yes, yes};
    }
  }

  private final StringWriter err = new StringWriter();

  @Test
  void readsLabelsAndMissingValuesForAModelThatTakesThem() {
    assertThat(score(true, Output.PREDICTION, null, "size,colour\n0.5,red\n,blue\n0.5,green\n"))
        .containsExactly("prediction", "0.75", "0.125", "0.625");
    assertThat(err.toString()).contains("green");
    assertThat(score(true, Output.PREDICTION, null, "0 1:0.5\n"))
        .containsExactly("prediction", "0.625");
    assertThat(
            score(
                true, Output.PREDICTION, null, "a,b\n1,0.5\n", "--category-codes", "--by-position"))
        .containsExactly("prediction", "0.75");
  }

  @Test
  void aThresholdMovesTheLabel() {
    String rows = "colour,size\nred,0.5\n";
    assertThat(score(false, Output.LABEL, null, rows)).containsExactly("label", "yes");
    assertThat(score(false, Output.LABEL, 0.75, rows)).containsExactly("label", "no");
    assertThatThrownBy(() -> score(false, Output.PREDICTION, 0.75, rows))
        .hasMessageContaining("--threshold applies");
    assertThatThrownBy(() -> score(false, Output.SHAP, null, rows))
        .hasMessage("this model has no --output shap; it has prediction, label");
  }

  @Test
  void anotherModelRefusesAMissingValueButKeepsTheLineOfAnEmptyRow() {
    assertThatThrownBy(
            () ->
                score(
                    false, Output.LABEL, null, "colour,size\n" + "red,0\n".repeat(3000) + "red,\n"))
        .hasMessageContaining("data row 3001: column 'size' is missing");
    assertThat(score(false, Output.LABEL, null, "colour,size\n,\nred,0\n"))
        .containsExactly("label", "\"\"", "no");
    assertThat(err.toString()).contains("got no result (1)");
  }

  @Test
  void theCommandRefusesOtherKindsAndTheOptionsOfForests(@TempDir Path folder) {
    Path file = folder.resolve("other");
    StateFormat.writeFile(file, new StateFormat("term-selection", 1).write(_ -> {}));
    Run.withInput("1\n", "score", file, "-").assertFailed(1, file.toString(), "'term-selection'");
    Run.withInput("1\n", "score", file, "-", "--rounds", 1).assertFailed(2, "forests only");
  }

  private List<String> score(
      boolean takesMissing, Output output, Double threshold, String rows, String... options) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Streams streams =
        new Streams(
            new ByteArrayInputStream(rows.getBytes(UTF_8)),
            out,
            new PrintWriter(err),
            false,
            false);
    new LearnerScoreJob(new Adder(takesMissing), output, threshold, streams)
        .run(
            Path.of("-"),
            new TableInput(),
            CommandLine.populateCommand(new FeatureColumns(), options),
            new ResultTable(),
            2);
    return out.toString(UTF_8).lines().toList();
  }
}
