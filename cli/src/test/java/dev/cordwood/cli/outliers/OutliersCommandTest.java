package dev.cordwood.cli.outliers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Main;
import dev.cordwood.cli.Run;
import dev.cordwood.cli.score.ScoreCommandTest;
import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The detector is of degree 1 over -1, 0 and 1, so `Q = 1 + 1.5 x²`. Its scores are `Q / 4`.
class OutliersCommandTest {
  private static final String THREE_POINTS = "id,x\na,-1\nb,0\nc,1\n";

  @TempDir Path folder;
  private Path detector;

  @BeforeEach
  void fitTheDetector() {
    detector = folder.resolve("detector");
    assertThat(fit("--degree=1 --regularization=constant --constant=4").lines())
        .containsExactly("0 of 3 rows are outliers; the detector has learned 3 rows");
  }

  @Test
  void applyGivesOneLineForEachRow() {
    assertThat(apply("X,id\n0,a\n2,b\n,c\ninf,d\n", "--keep=id").lines())
        .containsExactly("id,novelty,outlier", "a,0.25,0", "b,1.75,1", "c,NaN,NaN", "d,Infinity,1");
    assertThat(apply("7,2\n", "--keep=1").lines())
        .containsExactly("column_1,novelty,outlier", "7,1.75,1");
  }

  @Test
  void aSummaryAndAPlotGoBesideTheRows() {
    Path rows = folder.resolve("rows.csv");
    Path plot = folder.resolve("plot.svg");
    assertThat(apply("x\n2\n0\nNA\n4\n", "--json", "--chart", plot, "-o", rows).lines())
        .singleElement()
        .asString()
        .startsWith("{\"rows\":4,\"outliers\":2,\"unscored\":1,\"threshold\":1.0,")
        .containsPattern("\"worst\":\\[\\{\"row\":4,\"novelty\":6.2\\d+},\\{\"row\":1,");
    assertThat(rows).content().hasLineCount(5);
    assertThat(plot).content().contains("outliers (2)", "inliers (1)");
    assertThat(apply("x\n2\n", "--json").lines()).hasSize(1);
  }

  @Test
  void updateLearnsAllRowsOrOnlyInliers() {
    Path other = folder.resolve("other");
    assertThat(update("x\n0\n9\n", "-o", other).lines())
        .containsExactly("1 of 2 rows are outliers; the detector has learned 5 rows");
    assertThat(update("x\n0\n9\n", "--inliers-only", "-o", detector).lines())
        .containsExactly("1 of 2 rows are outliers; the detector has learned 4 rows");
    assertThat(apply("x\n2\n").lines()).endsWith("2.25,1");
  }

  @Test
  void incompleteRowsAreSkippedOnlyWhenAskedAndKeepTheirNumbers() {
    String rows = "x,y\n0,0\n1,\n,\n0,1\n1,0\n";
    List<Object> fit = List.of("train", "-", "--degree=1", "--json", "-o", detector);
    run(rows, fit).assertFailed(1, "data row 2", "'y' is missing", "--skip-incomplete");
    Run run = run(rows, fit, "--skip-incomplete");
    assertThat(run.err()).contains("left out the incomplete rows (2)");
    assertThat(run.out())
        .contains("\"unscored\":2", "\"learned\":3", "\"row\":1,", "\"row\":4,", "\"row\":5,");
    run("x,y\n1,\n", fit, "--skip-incomplete").assertFailed(1, "no complete row");
  }

  @Test
  void aFailedUpdateLeavesTheDetector() throws IOException {
    byte[] before = Files.readAllBytes(detector);
    update("x\n0\ninf\n", "-o", detector).assertFailed(1, "data row 2", "infinite");
    update("x\n0\n", "-o", detector, "--chart", folder.resolve("no/plot.svg"))
        .assertFailed(1, "cannot write");
    update("x\n0\n", "-o", folder.resolve("new"), "--chart", detector).assertFailed(2, "replace");
    assertThat(detector).hasBinaryContent(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--method=dycg --degree=1,2 --basis=chebyshev-u --inversion=pseudo-inverse | 13.152543",
        "--method=bagged --degree=1,2 --regularization=comb --update-rule=sherman-morrison | 11.25",
        "--method=bagged --degree=2 --members=2 --sample-rows=3 --constant=2 | 40.305087"
      })
  void optionsReachTheDetector(String options, double score) {
    assertThat(fit(options).lines()).hasSize(1);
    assertThat(apply("x\n2\n").lines().getLast().replace(",1", "").transform(Double::parseDouble))
        .isCloseTo(score, within(2e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--degree=0 | 2 | from 1 to 32",
        "--degree=2,4 | 2 | one degree",
        "--members=3 | 2 | --method bagged",
        "--method=dycg --degree=4,2 | 2 | must rise",
        "--basis=fourier | 2 | chebyshev-t",
        "--regularization=vu --constant=2 | 2 | no effect",
        "--inversion=plain | 1 | singular"
      })
  void badCallsAreExplained(String options, int exitCode, String words) {
    fit(options).assertFailed(exitCode, words);
  }

  @Test
  void doubtfulAndImpossibleFitsAreNamed() {
    assertThat(fit("--degree=4").err()).contains("warning: the moment matrix is singular");
    Run.withInput("1,".repeat(27) + "1\n", "outliers", "train", "-", "-o", detector)
        .assertFailed(1, "35,960 terms", "lower the degree");
    apply("y\n1\n").assertFailed(1, "'x'");
    apply("1 0:2\n0 0:1\n").assertFailed(1, "is LibSVM; this command");
    Run.of("outliers").assertFailed(2, "subcommand");
  }

  @Test
  void scoreAddsTheSameNoveltyOnSeveralThreads() throws IOException {
    String rows =
        IntStream.range(0, 9000)
            .mapToObj(i -> (i % 97 == 0 ? "" : i / 1000.0) + "," + i % 3 + ",y," + i + "\n")
            .collect(Collectors.joining("", "x,unit_price,kind,id\n", ""));
    Path model = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
    List<String> novelty = apply(rows, "--threads=1").lines();
    for (String output : List.of("--output=prediction", "--output=leaf")) {
      List<String> alone = Run.withInput(rows, "score", model, "-", output, "--keep=id").lines();
      assertThat(
              Run.withInput(
                      rows,
                      "score",
                      model,
                      "-",
                      output,
                      "--keep=id",
                      "--threads=3",
                      "--novelty",
                      detector)
                  .lines())
          .isEqualTo(
              IntStream.range(0, alone.size())
                  .mapToObj(i -> alone.get(i) + "," + novelty.get(i).replaceAll(",.*", ""))
                  .toList());
    }
    Run.withInput(rows, "score", model, "-", "--novelty", model).assertFailed(1, "not a saved");
    Run.withInput(rows, "score", model, "-", "--novelty", detector, "-o", detector)
        .assertFailed(2, "replace");
  }

  @Test
  void andAfterNamedLabels() {
    Path model = folder.resolve("model.cord");
    String rows = "x,kind\n0,low\n2,high\n";
    assertThat(
            Run.withInput(
                    rows + rows.substring(7).repeat(40),
                    "train",
                    "-",
                    "--target=kind",
                    "--rounds=2",
                    "-o",
                    model)
                .exitCode())
        .isZero();
    assertThat(
            Run.withInput(rows, "score", model, "-", "--output=label", "--novelty", detector)
                .lines())
        .containsExactly("label,novelty", "low,0.25", "high,1.75");
  }

  @Test
  void scoreWithoutADetectorLoadsNoLearner() throws Exception {
    Path model = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
    Path rows = Files.writeString(folder.resolve("rows.csv"), "unit_price,kind\n1,x\n");
    assertThat(ChildJvm.run(List.of("-verbose:class"), Main.class, "score", model, rows))
        .contains("dev.cordwood.data.score.ScoreJob")
        .doesNotContain("dev.cordwood.learners.", "org.ejml.");
  }

  private Run fit(String options) {
    return run(
        THREE_POINTS,
        List.of("train", "-", "--ignore=id", "-o", detector),
        Stream.of(options.split(" ")).toArray());
  }

  private Run apply(String rows, Object... options) {
    return run(rows, List.of("score", detector, "-"), options);
  }

  private Run update(String rows, Object... options) {
    return run(rows, List.of("learn", detector, "-"), options);
  }

  private static Run run(String rows, List<Object> step, Object... options) {
    return Run.withInput(
        rows,
        Stream.of(List.of("outliers"), step, List.of(options)).flatMap(List::stream).toArray());
  }
}
