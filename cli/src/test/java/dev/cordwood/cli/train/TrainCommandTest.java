package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.ProcessTest;
import dev.cordwood.cli.Run;
import dev.cordwood.engine.Forest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class TrainCommandTest {
  @TempDir Path folder;

  private Path data;
  private Path model;

  @BeforeEach
  void writeRows() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder rows = new StringBuilder("size,town,late,price,band,query\n");
    for (int row = 0; row < 1500; row++) {
      int size = random.nextInt(100);
      int town = random.nextInt(3);
      double price = size + (town == 1 ? 50 : 0) + random.nextInt(40) / 4.0;
      rows.append(
              String.join(
                  ",",
                  "" + size,
                  List.of("Oslo", "Zürich", "NA").get(town),
                  price > 80 ? "yes" : "no",
                  "" + price,
                  "" + (10 + 10 * (int) (price / 60)),
                  "q" + row / 10))
          .append('\n');
    }
    data = Files.writeString(folder.resolve("rows.csv"), rows);
    model = folder.resolve("model.cord");
  }

  @Test
  void labelsAreLearnedAndGivenBack() {
    Run run =
        Run.of(
            "train",
            data,
            "--target",
            "late",
            "--ignore",
            "price,band,query",
            "-o",
            model,
            "--rounds",
            30);
    assertThat(run.err())
        .contains("trained 30 rounds of the logistic loss on 1,500 rows and 2 features");
    assertThat(run.out()).isEmpty();
    String rows = "town,size\nZürich,60\nOslo,60\n,95\n";
    assertThat(Run.withInput(rows, "score", model, "-", "--output", "label").lines())
        .containsExactly("label", "yes", "no", "yes");
    String report =
        String.join("", Run.of("evaluate", model, data, "--target", "late", "--json").lines());
    assertThat(number(report, "auc")).isGreaterThan(0.99);
    assertThat(report)
        .contains("\"rows\":1500", "\"classes\":[\"no\",\"yes\"]", "\"confusion\":[[");
  }

  @Test
  void numbersAsClassesKeepTheirNames() {
    train("band", "--loss", "softmax").lines();
    assertThat(
            Run.withInput(
                    "size,town\n3,Oslo\n99,Zürich\n", "score", model, "-", "--output", "label")
                .lines())
        .containsExactly("label", "10", "30");
    assertThat(Run.of("evaluate", model, data, "--target", "band").lines())
        .anyMatch(line -> line.matches("actual \\\\ predicted +10 +20 +30"));
  }

  @Test
  void otherFormsOfTheTableGiveTheSameModel() throws IOException {
    train("price").lines();
    byte[] expected = Files.readAllBytes(model);
    String european =
        "Prices\n"
            + Files.readString(data)
                .replace(',', ';')
                .replace('.', ',')
                .replace("\n", "\r\n")
                .replace("Oslo", " Oslo ")
            + ";;;;;\r\n";
    Run run =
        Run.withInput(
            european,
            "train",
            "-",
            "--target",
            "PRICE",
            "--ignore",
            "late,band,query",
            "-o",
            model,
            "-q",
            "--rounds",
            30,
            "--threads",
            3);
    assertThat(run.err())
        .contains("skipped the title", "left out the rows that have no value at all (1)");
    assertThat(model).hasBinaryContent(expected);
  }

  @Test
  void aRunWritesItsIntervalReportChartAndResiduals() throws IOException {
    Path report = folder.resolve("report.json");
    Path chart = folder.resolve("curve.svg");
    Path residuals = folder.resolve("residuals.csv");
    train(
            "price",
            "--interval",
            0.9,
            "--early-stopping",
            5,
            "--increasing",
            "size",
            "--report",
            report,
            "--chart",
            chart)
        .lines();
    assertThat(report)
        .content()
        .contains("\"monotone\":{\"0\":1}", "\"validationRows\":150")
        .isEqualTo(Run.of("inspect", model, "--provenance").out());
    assertThat(chart).content().contains("rmse by round", ">training<", ">validation<");
    List<String> scores = Run.of("score", model, data, "--output", "interval").lines();
    assertThat(scores.getFirst()).isEqualTo("prediction,lower,upper");
    assertThat(
            number(
                Run.of(
                        "evaluate",
                        model,
                        data,
                        "--target",
                        "price",
                        "--json",
                        "--residuals",
                        residuals)
                    .out(),
                "interval-coverage"))
        .isBetween(0.85, 0.95);
    float first =
        Float.parseFloat(Files.readAllLines(data).get(1).split(",", -1)[3])
            - Float.parseFloat(scores.get(1).split(",", -1)[0]);
    assertThat(Float.parseFloat(Files.readAllLines(residuals).get(1))).isEqualTo(first);
  }

  @Test
  void progressShowsTheValidationMetric() {
    Run run =
        Run.of(
            "train",
            data,
            "--target",
            "price",
            "--ignore",
            "late,band,query",
            "-o",
            model,
            "--rounds",
            20,
            "--validation",
            data,
            "--metric",
            "mae");
    String last =
        Run.of("evaluate", model, data, "--target", "price", "--metric", "mae")
            .lines()
            .getLast()
            .replaceAll(" +", " ");
    assertThat(run.err()).contains("round 10, validation mae ", "round 20, validation " + last);
  }

  @Test
  void aGroupColumnRanks() {
    Run.of(
            "train",
            data,
            "--target",
            "band",
            "--group",
            "query",
            "--ignore",
            "late,price",
            "-o",
            model,
            "-q")
        .lines();
    assertThat(
            number(
                Run.of("evaluate", model, data, "--target", "band", "--group", "query", "--json")
                    .out(),
                "ndcg@10"))
        .isGreaterThan(0.97);
  }

  @Test
  void anExportedModelScoresTheSameAndTakesMoreRounds() {
    Path json = folder.resolve("model.json");
    train("price").lines();
    Run.of("export", model, "-o", json).lines();
    assertThat(Run.of("score", json, data).lines()).isEqualTo(Run.of("score", model, data).lines());
    double before =
        number(Run.of("evaluate", json, data, "--target", "price", "--json").out(), "rmse");
    train("price", "--on-top-of", json).lines();
    assertThat(number(Run.of("evaluate", model, data, "--target", "price", "--json").out(), "rmse"))
        .isLessThan(before - 0.2);
  }

  @Test
  void aModelWithoutSplitsGetsAWarning() {
    Run run = Run.withInput("x,y\n1,1\n2,5\n", "train", "-", "--target", "y", "-o", model, "-q");
    assertThat(run.err()).contains("no tree found a split").hasLineCount(1);
  }

  @Test
  void numbersWithUnitsDoNotBecomeCategoriesWithoutAWord() {
    String rows =
        IntStream.range(0, 200)
            .mapToObj(row -> row % 10 + ".5 kg," + row % 10)
            .collect(Collectors.joining("\n", "mass,y\n", "\n"));
    List<Object> call = List.of("train", "-", "--target", "y", "-o", model, "-q");
    assertThat(Run.withInput(rows, with(call)).err())
        .contains("column 1 is taken as categories", "'0.5 kg'");
    assertThat(Run.withInput(rows, with(call, "--categorical", "mass")).lines()).isEmpty();
  }

  @Test
  void libsvmNeedsNoWidth() {
    String rows = "-1 0:1\n+1 0:1 4:2\n".repeat(50);
    Run.withInput(rows, "train", "-", "--target", "label", "--loss", "logistic", "-o", model, "-q")
        .lines();
    assertThat(Run.withInput(rows, "score", model, "-", "--output", "label").lines())
        .startsWith("label", "-1", "1");
  }

  @Test
  void badDataIsNamedBeforeAnyFileIsWritten() {
    fails("x,y\n1,2\n2,\n", 1, "data row 2: the target is missing");
    fails("x,y\n1,2\n2,2\n", 1, "constant");
    fails("x,y\n1,a\n2,a\n", 1, "constant");
    fails("x,y\n", 1, "has no rows");
    fails("x,yy\n1,2\n", 1, "no column 'y'");
    fails("y\n1\n2\n", 1, "no column left");
    fails("x,y\n1,1\n2,2\n3O,3\n", 1, "line 4");
    fails("x,y\n1,a\n2,b\n", 1, "needs numbers", "--loss", "squared");
    fails("x,y\n1,a\n2,b\n3,c\n", 1, "use --loss softmax", "--loss", "logistic");
    fails("x,y\n1,-1\n2,2\n", 1, "0 or more", "--loss", "poisson");
    fails("", 2, "no loss 'hinge'", "--loss", "hinge");
    fails("", 2, "rounds must be at least 1", "--rounds", "0");
    fails("", 2, "--gamma applies to", "--gamma", "1");
    fails("", 1, "cannot write", "--chart", folder.resolve("none/curve.svg"));
    fails("x,y\n1,1\n2,2\n", 2, "'y' is not a feature", "--increasing", "y");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSignalledRunResumesToTheSameModel(boolean forcibly) throws Exception {
    Path checkpoint = folder.resolve("run.cord");
    List<Object> call =
        List.of(
            "train",
            data,
            "--target",
            "price",
            "--ignore",
            "late,band,query",
            "-o",
            model,
            "-q",
            "--max-leaves",
            4,
            "--row-share",
            0.5);
    Process process =
        ProcessTest.launch(with(call, "--rounds", 10_000_000, "--checkpoint", checkpoint));
    while (!Files.exists(checkpoint) && process.isAlive()) {
      Thread.sleep(5);
    }
    assertThat(forcibly ? process.toHandle().destroyForcibly() : process.toHandle().destroy())
        .isTrue();
    assertThat(process.waitFor()).isEqualTo(forcibly ? 137 : 143);
    int rounds;
    try (Forest saved = Forest.load(checkpoint)) {
      rounds = saved.roundCount() + 7;
    }
    if (forcibly) {
      assertThat(model).doesNotExist();
    } else {
      assertThat(Run.of("score", model, data).lines())
          .isEqualTo(Run.of("score", checkpoint, data).lines());
    }
    Run.of(with(call, "--rounds", rounds, "--checkpoint", checkpoint)).lines();
    byte[] resumed = Files.readAllBytes(model);
    Run.of(with(call, "--rounds", rounds)).lines();
    assertThat(model).hasBinaryContent(resumed);
  }

  private Run train(String target, Object... more) {
    String others =
        Stream.of("late", "price", "band", "query")
            .filter(name -> !name.equals(target))
            .collect(Collectors.joining(","));
    return Run.of(
        with(
            List.of(
                "train",
                data,
                "--target",
                target,
                "--ignore",
                others,
                "-o",
                model,
                "-q",
                "--rounds",
                30),
            more));
  }

  private void fails(String rows, int exitCode, String words, Object... more) {
    Run.withInput(rows, with(List.of("train", "-", "--target", "y", "-o", model), more))
        .assertFailed(exitCode, words);
    assertThat(folder.toFile().list()).containsExactly("rows.csv");
  }

  private static Object[] with(List<Object> call, Object... more) {
    return Stream.concat(call.stream(), Arrays.stream(more)).toArray();
  }

  private static double number(String json, String name) {
    try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), json)) {
      while (!name.equals(parser.currentName())) {
        assertThat(parser.nextToken()).as(json).isNotNull();
      }
      parser.nextToken();
      return parser.getDoubleValue();
    }
  }
}
