package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Scorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Small tables on which a trainer easily gives a wrong model without a word.
class TrainedAnswersTest {
  private static final Path FILES = Path.of("src/test/resources/dev/cordwood/cli/train");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.2})
  void softmaxLearnsGradesOfWhichSomeAreRare(double rate) {
    Path grades = FILES.resolve("grades.csv");
    Path model = train(grades, "--target", "y", "--learning-rate", rate);
    List<String> labels =
        Run.of("score", model, grades, "--output", "label", "--keep", "y").lines();
    assertThat(labels.stream().filter(line -> line.matches("(g\\d),\\1")).count())
        .isGreaterThan(3800);
  }

  /// Six of its 2,000 rows are positive, and a random tenth may have none of them.
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aRareClassIsOnBothSidesOfTheHoldout(int seed) {
    Path rare = FILES.resolve("rare.csv");
    Path model =
        train(
            rare,
            "--target",
            "y",
            "--early-stopping",
            10,
            "--metric",
            "auc",
            "--min-leaf-rows",
            3,
            "--seed",
            seed);
    assertThat(measure(model, rare, "auc")).isGreaterThan(0.85);
  }

  /// Each of its 1,000 shops has a target of 0 or 100. With 255 labels the error is 43.
  @Test
  void aThousandLabelsAllCount() {
    Path shops = FILES.resolve("cats.csv");
    assertThat(measure(train(shops, "--target", "y"), shops, "rmse")).isLessThan(5);
  }

  @Test
  void aRunThatDivergesSaysSoEvenWhenQuiet() {
    Run run =
        Run.of(
            "train",
            FILES.resolve("mid.csv"),
            "--target",
            "y",
            "--learning-rate",
            3,
            "--rounds",
            5,
            "-q",
            "-o",
            folder.resolve("m.cord"));
    assertThat(run.err())
        .contains("warning", "training diverged", "lower the learning rate")
        .hasLineCount(1);
    assertThat(run.exitCode()).isZero();
  }

  @Test
  void aZeroIsAnAbsentEntryToAModelFromLibsvm() {
    Path model = train(FILES.resolve("zero.svm"), "--target", "label");
    double[] dense = numbers(Run.of("score", model, FILES.resolve("zero.csv")));
    assertThat(dense).containsExactly(new double[] {0, 1}, within(1e-3));
    for (Path each : List.of(model, export(model))) {
      assertThat(numbers(Run.withInput("0 1:1\n0 0:0 1:1\n1 0:3 1:1\n", "score", each, "-")))
          .containsExactly(new double[] {dense[0], dense[0], dense[1]}, within(1e-6));
    }
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).build()) {
      float[] scores = new float[2];
      scorer.predict(
          Matrix.sparse(new int[] {0, 1, 3}, new int[] {1, 0, 1}, new float[] {1, 0, 1}), scores);
      assertThat(scores).containsOnly((float) dense[0]);
    }
  }

  /// The features are present-or-not, of both signs, sometimes an explicit 0, and a category.
  @Test
  void libsvmTrainsAsItsDenseTwinAndExportsForSparseInput() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder sparse = new StringBuilder();
    StringBuilder dense = new StringBuilder("f0,f1,f2,f3,y\n");
    for (int row = 0; row < 600; row++) {
      int[] x = {
        random.nextInt(5) == 0 ? 0 : 1, random.nextInt(-2, 3), random.nextInt(3), random.nextInt(7)
      };
      int y = 5 * x[0] + x[1] * x[1] + x[0] * x[2] + (x[3] % 3 == 0 ? 4 : 0);
      sparse.append(y);
      for (int i = 0; i < x.length; i++) {
        sparse.append(x[i] != 0 || (i == 2 && row % 2 == 0) ? " " + i + ":" + x[i] : "");
        dense.append(x[i]).append(',');
      }
      sparse.append('\n');
      dense.append(y).append('\n');
    }
    Path svm = Files.writeString(folder.resolve("rows.svm"), sparse);
    Path csv = Files.writeString(folder.resolve("rows.csv"), dense);
    double[] twin = numbers(Run.of("score", train(csv, "--target", "y"), csv));
    assertThat(numbers(Run.of("score", train(svm, "--target", "label"), svm))).isEqualTo(twin);
    Path model = train(svm, "--target", "label", "--categorical", 4, "--validation", svm);
    assertThat(numbers(Run.of("score", export(model), svm)))
        .isEqualTo(numbers(Run.of("score", model, svm)))
        .isEqualTo(numbers(Run.of("score", model, csv)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sgbt", "hoeffding", "arf"})
  void aStreamFromLibsvmTakesAnAbsentEntryAsZeroToo(String learner) throws IOException {
    Path rows =
        Files.writeString(
            folder.resolve("rows.svm"), Files.readString(FILES.resolve("zero.svm")).repeat(20));
    Path model = folder.resolve("model.cord");
    Path checkpoint = folder.resolve("run.learner");
    for (int run = 0; run < 2; run++) {
      assertThat(
              Run.of(
                      "stream",
                      rows,
                      "--target",
                      "label",
                      "--learner",
                      learner,
                      "--checkpoint",
                      checkpoint,
                      "-o",
                      model)
                  .exitCode())
          .isZero();
      for (Path each : List.of(model, checkpoint, export(model))) {
        double[] dense = numbers(Run.of("score", each, FILES.resolve("zero.csv")));
        assertThat(dense).containsExactly(new double[] {0, 1}, within(0.05));
        assertThat(numbers(Run.withInput("0 1:1\n1 0:3 1:1\n", "score", each, "-")))
            .isEqualTo(dense);
      }
    }
  }

  @Test
  void anExportNamesTheInputsThatXgboostCannotFollow() throws IOException {
    String seconds =
        IntStream.range(0, 100)
            .mapToObj(i -> (1_700_000_000 + i) + "," + i / 37 + "\n")
            .collect(Collectors.joining("", "at,y\n", ""));
    Path export = folder.resolve("export.json");
    Path timed = train(Files.writeString(folder.resolve("timed.csv"), seconds), "--target", "y");
    assertThat(Run.of("export", timed, "-o", export).err())
        .contains("warning", "float32", "'at'")
        .hasLineCount(1);
    Path gaps =
        train(
            Files.writeString(folder.resolve("gaps.svm"), "0 1:1\n5 0:2\n5 0:nan\n".repeat(50)),
            "--target",
            "label");
    assertThat(Run.of("export", gaps, "-o", export).err())
        .contains("absent entry", "'f0'")
        .hasLineCount(1);
  }

  @Test
  void aCountsIntervalEndsAtZero() {
    Path counts = FILES.resolve("zeros.csv");
    Path released = FILES.resolve("count-interval.cord");
    for (Path model :
        List.of(train(counts, "--target", "y", "--loss", "poisson", "--interval", 0.9), released)) {
      assertThat(
              Run.of("score", model, counts, "--output", "interval").lines().stream()
                  .skip(1)
                  .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]))
                  .min())
          .hasValue(0);
    }
  }

  @Test
  void aModelAndItsExportAgreeOnCuts() {
    Path model = train(FILES.resolve("mid.csv"), "--target", "y");
    Path onCuts = FILES.resolve("mid_new.csv");
    assertThat(Run.of("score", export(model), onCuts).lines())
        .isEqualTo(Run.of("score", model, onCuts).lines());
  }

  @Test
  void anOffsetIsNoFeatureAndLeavesTheRate() throws IOException {
    StringBuilder rows = new StringBuilder("kind,log_years,claims\n");
    for (int row = 0; row < 200; row++) {
      int years = (row % 2 == 0 ? 50 : 1) + row % 7;
      rows.append(row % 2 + "," + Math.log(years) + "," + years * (row % 2 == 0 ? 2 : 5) + "\n");
    }
    Path table = Files.writeString(folder.resolve("claims.csv"), rows);
    Path model =
        train(
            table,
            "--target",
            "claims",
            "--loss",
            "poisson",
            "--offset",
            "log_years",
            "--learning-rate",
            0.5,
            "--validation",
            table);
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(forest.featureNames()).containsExactly("kind");
      assertThat(scorer.predictOne(new float[] {0})).isCloseTo(2, within(1e-3f));
      assertThat(scorer.predictOne(new float[] {1})).isCloseTo(5, within(1e-3f));
    }
    double[] claims = numbers(Run.of("score", model, table, "--offset", "log_years"));
    assertThat(Arrays.copyOf(claims, 3)).containsExactly(new double[] {100, 10, 104}, within(0.05));
    assertThat(numbers(Run.of("score", export(model), table, "--offset", "log_years")))
        .containsExactly(claims, within(1e-3));
    Run.withInput(
            "x,o,y\n1,0,1\n2,,3\n", "train", "-", "--target", "y", "--offset", "o", "-o", model)
        .assertFailed(1, "data row 2: the offset is missing");
  }

  private Path train(Path table, Object... options) {
    Path model = folder.resolve("model.cord");
    Run.of(
            Stream.concat(Stream.of("train", table, "-q", "-o", model), Arrays.stream(options))
                .toArray())
        .lines();
    return model;
  }

  private Path export(Path model) {
    Path export = folder.resolve("export.json");
    Run.of("export", model, "-o", export).lines();
    return export;
  }

  private static double measure(Path model, Path table, String metric) {
    return Run.of("evaluate", model, table, "--target", "y", "--metric", metric).lines().stream()
        .filter(line -> line.startsWith(metric + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(metric.length())))
        .findFirst()
        .orElseThrow();
  }

  private static double[] numbers(Run run) {
    return run.lines().stream().skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
