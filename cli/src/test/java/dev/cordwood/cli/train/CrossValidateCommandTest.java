package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossValidateCommandTest {
  private static final String COMMAND = "cross-validate";

  private Customers table;

  @BeforeEach
  void writeTable(@TempDir Path folder) throws IOException {
    table = Customers.in(folder);
  }

  @Test
  void theReportHasTheMeanOfTheFoldsThatThePredictionsShow() throws IOException {
    Run run =
        table.succeed(
            COMMAND,
            "--folds 3 --rounds 9 --metric brier,auc --json --predictions @out.csv --keep y");
    double[] errors = new double[4];
    for (String[] row : predictions("y,prediction,fold")) {
      errors[Integer.parseInt(row[2])] +=
          Math.pow(Double.parseDouble(row[1]) - (row[0].equals("yes") ? 1 : 0), 2) / 100;
    }
    // The mean, the deviation, and then each fold's.
    double[] reported =
        Pattern.compile("\"brier\":([^,}]+)")
            .matcher(run.out())
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray();
    assertThat(run.out())
        .startsWith("{\"rows\":300,\"brier\":")
        .contains("\"folds\":[{\"fold\":1,", "\"auc\":");
    assertThat(reported)
        .containsExactly(
            new double[] {
              (errors[1] + errors[2] + errors[3]) / 3, reported[1], errors[1], errors[2], errors[3]
            },
            within(1e-6));
    assertThat(run.err()).contains("fold 3 of 3: brier");
  }

  @Test
  void anIntervalIsMeasuredAndCanBeTunedFor() {
    Path rows = table.file("rows.csv");
    assertThat(Run.of(COMMAND, rows, "--target", "x", "--rounds", 3, "--interval", 0.8).out())
        .contains("rmse", "interval-coverage", "interval-width");
    assertThat(
            Run.of(
                    "tune",
                    rows,
                    "--target",
                    "x",
                    "--interval",
                    0.8,
                    "--metric",
                    "interval-width",
                    "--trials",
                    1,
                    "--folds",
                    2,
                    "--json",
                    "-o",
                    table.file("m.cord"))
                .out())
        .startsWith("{\"metric\":\"interval-width\",\"interval-width\":");
  }

  @Test
  void threadsChangeNothing() {
    String words = "--rounds 9 --row-share 0.7 --early-stopping 2 --threads ";
    assertThat(table.succeed(COMMAND, words + 1).out())
        .contains("fold 5", "log-loss", "validation rows")
        .isEqualTo(table.succeed(COMMAND, words + 3).out());
  }

  @Test
  void skippedRowsKeepTheirLinesEvenFromAPipe() throws IOException {
    table.succeed(COMMAND, "--rounds 3 --predictions @out.csv --keep id");
    List<String> expected = new ArrayList<>(Files.readAllLines(table.file("out.csv")));
    List<String> lines = new ArrayList<>(Files.readAllLines(table.file("rows.csv")));
    for (int line : new int[] {1, 100, lines.size() + 2}) {
      lines.add(line, "-1,s0,1,0,0,");
      expected.add(line, "-1,NaN,0");
    }
    Object[] call =
        table.call(COMMAND, "--rounds 3 --predictions @out.csv --keep id --skip-incomplete");
    call[1] = "-";
    Run run = Run.withInput(String.join("\n", lines), call);
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(Files.readAllLines(table.file("out.csv"))).isEqualTo(expected);
  }

  @Test
  void foldsFollowAGroupOrATimeColumn() throws IOException {
    table.succeed(COMMAND, "--rounds 2 --split-by-group shop --predictions @out.csv --keep shop");
    assertThat(
            predictions("shop,prediction,fold").stream()
                .map(row -> row[0] + row[2] + "!")
                .distinct())
        .hasSize(30);
    table.succeed(
        COMMAND, "--rounds 2 --folds 2 --split-by-time day --predictions @out.csv --keep day");
    assertThat(predictions("day,prediction,fold"))
        .allMatch(row -> row[2].equals("" + (Integer.parseInt(row[0]) - 1) / 100));
  }

  @Test
  void sparseQueriesAreRanked() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 200; row++) {
      text.append("%d qid:%d %d:1 %d:1\n".formatted(row % 3, row / 10, row % 3, 50 + row * 7));
    }
    Path file = Files.writeString(table.file("rows.svm"), text);
    Run run =
        Run.of(
            COMMAND,
            file,
            "--target=label",
            "--group=qid",
            "--rounds=5",
            "--json",
            "--keep=qid",
            "--predictions",
            table.file("out.csv"));
    assertThat(run.out()).as(run.err()).contains("\"rows\":200,\"ndcg@10\":1.0");
    assertThat(predictions("qid,prediction,fold")).hasSize(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --folds 1                             | --folds must be at least 2
          --keep id                             | apply to --predictions only
          --predictions -                       | takes standard output
          --predictions @rows.csv               | would replace the input
          --metric auc,acu                      | there is no metric
          --learner random-forest --l2 1        | no L1 or L2 penalty
          """)
  void aWrongCallIsRefusedBeforeAnyWork(String words, String message) {
    table.run(COMMAND, words).assertFailed(2, message);
  }

  @Test
  void tooFewRowsAreBadInput() {
    table
        .run(COMMAND, "--folds 31 --split-by-group shop")
        .assertFailed(1, "rows.csv: 31 folds need 31 groups or more, and the data has 30");
  }

  private List<String[]> predictions(String header) throws IOException {
    List<String> lines = Files.readAllLines(table.file("out.csv"));
    assertThat(lines).first().isEqualTo(header);
    return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }
}
