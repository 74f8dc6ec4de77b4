package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.learners.svm.FourierSvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainSvmTest {
  private static final String CORNERS =
      "x,y,kind\n0,0,same\n0,9000,other\n1,0,other\n1,9000,same\n";

  @TempDir Path folder;
  private Path model;

  @BeforeEach
  void nameModel() {
    model = folder.resolve("model.svm");
  }

  @Test
  void trainsReportsAndScores() throws IOException {
    Path held = Files.writeString(folder.resolve("held.csv"), "kind,y,x\nsame,0,0\nsame,9000,0\n");
    List<String> report =
        train(CORNERS, "--cost", 100, "--seed", 4, "--validation", held, "--report", "-").lines();
    assertThat(report.getFirst())
        .startsWith("{\"trainer\":\"fourier-svm\",\"settings\":{\"components\":256,\"cost\":100.0,")
        .contains(
            "\"seed\":4},\"data\":{\"features\":2,\"rows\":4,",
            "\"converged\":true",
            "\"supportVectors\":4")
        .endsWith("\"training\":{\"accuracy\":1.0},\"validation\":{\"accuracy\":0.5}}");
    assertThat(Run.of("score", model, held, "--keep", "x").lines())
        .containsExactly("x,prediction", "0,same", "0,other");
    double margin = FourierSvm.load(model).margins(new double[] {0, 0})[0];
    assertThat(Float.parseFloat(Run.of("score", model, held, "--output", "margin").lines().get(1)))
        .isEqualTo((float) margin);
  }

  @Test
  void wholeNumbersAreClassesAndEntriesThatLibsvmLeavesOutAreZero() {
    String rows = "7 0:1\n-1\n30 1:1\n";
    assertThat(run(rows, "--target", "label", "--learner", "fourier-svm", "--cost", 100).lines())
        .isEmpty();
    assertThat(Run.withInput(rows, "score", model, "-", "--output", "label").lines())
        .containsExactly("label", "7", "-1", "30");
    assertThat(Run.withInput("0,0\n", "score", model, "-").lines())
        .containsExactly("prediction", "-1");
    assertThat(Run.withInput(rows, "score", model, "-", "--output", "margin").lines())
        .startsWith("margin_0,margin_1,margin_2");
    run(rows, "--target", "1", "--learner", "fourier-svm").assertFailed(2, "LibSVM");
  }

  @Test
  void weightsCount() {
    train("x,w,kind\n0,1,a\n0,5,b\n9,5,a\n9,1,b\n", "--weight", "w").lines();
    assertThat(Run.withInput("x\n0\n9\n", "score", model, "-").lines())
        .containsExactly("prediction", "b", "a");
  }

  @Test
  void warnsOfARunThatDidNotConvergeEvenWhenQuiet() {
    StringBuilder rows = new StringBuilder("x,kind\n");
    for (int row = 0; row < 200; row++) {
      rows.append(row).append(',').append(row * row % 7 % 2).append('\n');
    }
    Run run =
        train(
            rows.toString(), "--cost", 1e8, "--max-sweeps", 1, "--components", 32, "--report", "-");
    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).contains("warning: not converged after 1 sweeps");
    assertThat(run.out()).contains("\"converged\":false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fourier-svm | --max-leaves=3  | it is for --learner gbdt
          fourier-svm | --rounds=3      | it is for --learner gbdt, random-forest or reptile
          fourier-svm | --chart=a.svg   | it is for --learner gbdt
          fourier-svm | --gamma=2       | it is for --learner gbdt
          fourier-svm | --categorical=x | it is for --learner gbdt
          fourier-svm | --device=cpu    | it is for --learner gbdt
          fourier-svm | --task=x        | it is for --learner reptile
          fourier-svm | --target=x      | several targets
          fourier-svm | --cost=0        | the cost must be
          fourier-svm | --threads=0     | threads must be
          gbdt        | --cost=1        | it is for --learner fourier-svm
          reptile     | --components=9  | it is for --learner fourier-svm
          reptile     | --seed=1        | needs --task
          forest      | --seed=1        | not 'forest'
          """)
  void anOptionThatDoesNotApplyIsAWrongCall(String learner, String option, String words) {
    run(CORNERS, "--target", "kind", "--learner", learner, option).assertFailed(2, words);
    assertThat(model).doesNotExist();
  }

  @Test
  void badTablesAreNamed() {
    train("x,y,kind\n1,2,a\n,,\n3,,b\n").assertFailed(1, "data row 3", "'y' is missing");
    train("x,town,kind\n1,Rome,a\n3,Oslo,b\n").assertFailed(1, "text in column 'town'", "--ignore");
    train("x,kind\n1,0.5\n3,1.5\n").assertFailed(1, "predicts classes");
    train("x,kind\n1,a\n3,a\n").assertFailed(1, "standard input", "one class");
    train("x,kind\n1,a\n2,\n3,b\n").assertFailed(1, "data row 2", "target is missing");
    assertThat(model).doesNotExist();
  }

  private Run train(String rows, Object... more) {
    return run(
        rows,
        Stream.concat(Stream.of("--target", "kind", "--learner", "fourier-svm"), Stream.of(more))
            .toArray());
  }

  private Run run(String rows, Object... more) {
    return Run.withInput(
        rows, Stream.concat(Stream.of("train", "-", "-q", "-o", model), Stream.of(more)).toArray());
  }
}
