package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.labels.LabelHash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/// Awkward tables with the answers of the libraries that trained their models; see `cases.tsv`.
class LibraryAnswersTest {
  private static final Path CASES = Path.of("src/test/resources/dev/cordwood/cli/answers");
  private static final Path STARS = CASES.resolve("lgb-list-on-wrong-column-silent");

  @TempDir Path folder;

  static Stream<Arguments> cases() throws IOException {
    return Files.readAllLines(CASES.resolve("cases.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(cells -> Arguments.of(cells[0], cells[2], cells[3], cells[5]));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCommandGivesThemWithoutAWarning(String name, String model, String input, String options)
      throws IOException {
    Path files = CASES.resolve(name);
    assertExpected(
        files, run("score", files.resolve(model), files.resolve(input), options).lines());
  }

  @ParameterizedTest
  @CsvSource({
    "lgb-text-list-on-wrong-column, model.txt, grade",
    "lgb-labels-and-small-codes, model.txt, c",
    "lgb-ordered-and-flag, model.txt, grade",
    "lgb-cat-empty, model.txt, c",
    "cb-padded-twin, model.cbm, c",
    "cb-cat-bool-ctr, model.cbm, c",
    "cb-int-written-as-float, model.cbm, c",
    "xgb-cat-bigint, model.json, c",
    "xgb17-stored-missing, model.json, none"
  })
  void aRowGivesThemToo(String name, String model, String textColumn) throws IOException {
    Path files = CASES.resolve(name);
    List<String> lines = Files.readAllLines(files.resolve("input.csv"));
    String[] names = lines.getFirst().split(",", -1);
    List<String> scores = new ArrayList<>(List.of("prediction"));
    try (Forest forest = Forest.load(files.resolve(model));
        Scorer scorer = Scorer.builder(forest).build()) {
      for (String line : lines.subList(1, lines.size())) {
        Row row = forest.newRow();
        String[] cells = line.split(",", -1);
        for (int i = 0; i < cells.length; i++) {
          if (names[i].equals(textColumn)) {
            row.set(names[i], cells[i]);
          } else {
            row.set(names[i], Double.parseDouble(cells[i]));
          }
        }
        scores.add(Float.toString(scorer.predictOne(row)));
      }
    }
    assertExpected(files, scores);
  }

  @ParameterizedTest
  @CsvSource({
    "xgb-missing-999, model.json, --missing=-999",
    "lgb-list-on-wrong-column-silent, model.txt, --labelled 2",
    "lgb-text-list-on-wrong-column, model.txt, ''",
    "lgb-ordered-and-flag, model.txt, ''"
  })
  void aPackedModelNeedsNoOptions(String name, String model, String options) throws IOException {
    Path files = CASES.resolve(name);
    Path packed = folder.resolve("model.cord");
    assertThat(run("pack", files.resolve(model), "-o=" + packed, options).lines()).isEmpty();
    assertExpected(files, Run.of("score", packed, files.resolve("input.csv")).lines());
  }

  @Test
  void twoReadingsKeepTheUsualOneAndSaySoOnce() {
    Run run = run("score", STARS.resolve("model.txt"), STARS.resolve("input.csv"), "");
    assertThat(run.err()).hasLineCount(1).contains("warning", "'shop'", "--labelled");
    assertThat(run.out().lines())
        .containsExactlyElementsOf(
            run("score", STARS.resolve("model.txt"), STARS.resolve("input.csv"), "--labelled shop")
                .lines());
  }

  @Test
  void evaluateTakesTheSameOptions() throws IOException {
    for (String call :
        List.of(
            "xgb-offset model.json --offset=base_margin",
            "xgb-missing-999 model.json --missing=-999",
            "lgb-list-on-wrong-column-silent model.txt --labelled=stars",
            "lgb-ordered-and-flag model.txt ")) {
      String[] words = call.split(" ", -1);
      Path files = CASES.resolve(words[0]);
      Path table = withAnswers(files);
      String report =
          String.join(
              "",
              run(
                      "evaluate",
                      files.resolve(words[1]),
                      table,
                      "--target=y --metric=mae --json " + words[2])
                  .lines());
      assertThat(Double.parseDouble(report.replaceAll(".*\"mae\" ?: ?([-+.\\deE]+).*", "$1")))
          .as(call)
          .isLessThan(1e-5);
    }
  }

  @ParameterizedTest
  @CsvSource({"lgb-text-list-on-wrong-column", "lgb-ordered-and-flag"})
  void trainingOnTopSettlesTheListsAndAnExportSaysThatItCannot(String name) throws IOException {
    Path files = CASES.resolve(name);
    Path model = files.resolve("model.txt");
    Path top = folder.resolve("top.cord");
    String options = "--target=y --rounds=1 --learning-rate=1e-6 -q -o=" + top;
    assertThat(run("train", withAnswers(files), "--on-top-of=" + model, options).lines()).isEmpty();
    assertExpected(files, Run.of("score", top, files.resolve("input.csv")).lines());
    assertThat(Run.of("export", model, "-o", folder.resolve("out.json")).err())
        .contains("--labelled");
  }

  @Test
  void textTellsOneHotTwinsApartAndATextFileSaysThatItCannot() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            """
            {"model_info":{"params":{"loss_function":{"type":"RMSE"}}},
            "features_info":{"categorical_features":[
            {"feature_index":0,"flat_feature_index":0,"feature_id":"c","values":[%d]}]},
            "oblivious_trees":[{"splits":[{"split_index":0}],"leaf_values":[-1,1]}]}
            """
                .formatted(LabelHash.of("2")));
    Path asText = folder.resolve("text.parquet");
    Run untyped =
        Run.withInput("id,c\n1,2\n2,2.0\n", "score", model, "-", "--keep=c", "-o", asText);
    assertThat(untyped.err()).hasLineCount(1).contains("'2.0' and '2' for one label of 'c'");
    assertThat(Run.of("score", model, asText, "--keep=prediction").lines())
        .containsExactly("input_prediction,prediction", "1.0,1", "1.0,-1");
  }

  @Test
  void packStoresNames() throws IOException {
    Path model = CASES.resolve("xgb17-stored-missing-zero/model.json");
    Path packed = folder.resolve("named.cord");
    run("pack", model, "-o=" + packed, "--feature-names a,b,c,d --class-names no,yes").lines();
    assertThat(Run.of("inspect", packed).lines()).anyMatch(line -> line.matches("missing +0"));
    String numbered =
        Run.withInput("f0,f1,f2,f3\n2,1,0,-1\n", "score", model, "-", "--output=label")
            .lines()
            .getLast();
    assertThat(
            Run.withInput("d,id,c,b,a\n-1,7,0,1,2\n", "score", packed, "-", "--output=label")
                .lines())
        .containsExactly("label", List.of("no", "yes").get(Integer.parseInt(numbered)));
    run("pack", model, "-o=" + packed, "--feature-names a,b")
        .assertFailed(2, "4 feature names, not 2");
  }

  @Test
  void badOptionsAndOffsetsAreNamed() {
    Path model = CASES.resolve("xgb-offset/model.json");
    String rows = "x0,x1,x2,x3,m\n1,2,3,4,0\n1,2,3,4,\n";
    Run.withInput(rows, "score", model, "-", "--offset=m")
        .assertFailed(1, "line 3", "offset is missing");
    Run.withInput(rows, "score", model, "-", "--offset=m,x0").assertFailed(2, "1 outputs, not 2");
    Run.withInput(rows, "score", model, "-", "--missing=NA").assertFailed(2, "takes a number");
    Run.withInput(rows, "score", model, "-", "--labelled=x0").assertFailed(2, "no label lists");
  }

  /// A case's table, with the answers as a last column `y`.
  private Path withAnswers(Path files) throws IOException {
    List<String> rows = new ArrayList<>(Files.readAllLines(files.resolve("input.csv")));
    List<String> answers = Files.readAllLines(files.resolve("expected.csv"));
    for (int i = 0; i < rows.size(); i++) {
      rows.set(i, rows.get(i) + "," + (i == 0 ? "y" : answers.get(i)));
    }
    return Files.write(folder.resolve("rows.csv"), rows);
  }

  private static Run run(String command, Object first, Object second, String options) {
    return Run.of(
        Stream.concat(
                Stream.of(command, first, second),
                Arrays.stream(options.split(" ")).filter(word -> !word.isEmpty()))
            .toArray());
  }

  private static void assertExpected(Path files, List<String> lines) throws IOException {
    double[] expected = numbers(Files.readAllLines(files.resolve("expected.csv")));
    double[] actual = numbers(lines);
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i])
          .isCloseTo(expected[i], within(1e-5 * Math.max(1, Math.abs(expected[i]))));
    }
  }

  private static double[] numbers(List<String> csv) {
    return csv.stream()
        .skip(1)
        .flatMap(line -> Arrays.stream(line.split(",")))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
