package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyCommandTest {
  private static final String CHURN = "../examples/churn.json";
  private static final String FEATURES = "months,monthly_fee,support_calls,usage_gb";

  /// A model of five classes, and a table of CatBoost's own answers.
  private static final Path CATBOOST = Path.of("../engine/src/test/resources/models/catboost");

  @ParameterizedTest
  @ValueSource(strings = {"prediction", "margin", "shap", "leaf"})
  void catboostsOwnAnswersAgree(String output) {
    assertThat(catboost("--output", output, "--expected", output + ":*").lines())
        .singleElement()
        .asString()
        .matches("All \\d+ rows agree.*");
  }

  @Test
  void classesInAnotherOrderAreFoundAndTooFewAreAWrongCall() {
    Run run =
        catboost("--expected", "prediction:0,prediction:4,prediction:1,prediction:3,prediction:2");
    run.assertFailed(1, "rows differ");
    assertThat(run.out()).containsPattern("they hold the results ., 4, 1, ., 2,");
    catboost("--expected", "label:0").assertFailed(2, "which are 5", "--output label");
    catboost("--expected", "p_*").assertFailed(1, "no column whose name starts with 'p_'");
    catboost("--expected", "margin:0,margin:0").assertFailed(2, "twice");
  }

  @Test
  void theReportHasTheToleranceTheCauseAndTheWorstRows() {
    String table =
        """
        id,%s,p
        A,15,63.29,4,,%s
        B,15,63.29,4,9999,%2$s
        C,15,63.29,4,,
        """
            .formatted(FEATURES, scoreOf("15,63.29,4,"));
    Run run = churn(table, "--expected", "p", "--keep", "id");
    run.assertFailed(1, "standard input: 2 of 3 rows differ");
    assertThat(run.out())
        .startsWith("2 of 3 rows differ, at a tolerance of 0.00001")
        .contains("Rows without an expected value: 1.", "1. The training side took 9999")
        .containsPattern("\n2 +B +p +0\\.\\d+ +0\\.\\d+ +1\n3 +C +p +missing +0\\.\\d+ +-\n");
    Run json = churn(table, "--expected", "p", "--keep", "id", "--json");
    json.assertFailed(1, "2 of 3 rows differ");
    assertThat(json.out())
        .startsWith("{\"passed\":false,\"rows\":3,\"differingRows\":2,\"rowsWithoutExpected\":1,")
        .contains(
            "\"causes\":[{\"kind\":\"missing-marker\",",
            "\"cause\":1}",
            "{\"row\":3,\"kept\":[\"C\"],\"column\":\"p\",\"expected\":null,");
    String complete = table.substring(0, table.indexOf("C,"));
    assertThat(churn(complete, "--expected", "p", "--missing=9999").lines()).hasSize(1);
    assertThat(churn(complete, "--expected", "p", "--tolerance", 1).exitCode()).isZero();
  }

  @Test
  void twoClassesMayHaveBothProbabilitiesOrTheirNames() {
    float risk = Float.parseFloat(scoreOf("15,63.29,4,"));
    String table =
        "%s,no,yes,class\n15,63.29,4,,%s,%s,leaves\n".formatted(FEATURES, 1 - risk, risk);
    assertThat(churn(table, "--expected", "no,yes").lines()).hasSize(1);
    churn(table, "--expected", "yes,no").assertFailed(1, "1 of 1");

    String json =
        """
        {"months": 15, "monthly_fee": 63.29, "support_calls": 4, "usage_gb": null, "p": [%s, %s]}
        """
            .formatted(1 - risk, risk);
    assertThat(churn(json, "--expected", "p").lines()).hasSize(1);

    Object[] labels = {"--expected", "class", "--output", "label", "--class-names", "stays,leaves"};
    assertThat(churn(table, labels).lines()).hasSize(1);
    assertThat(churn(table.replace("leaves", "1"), labels).lines()).hasSize(1);
    assertThat(churn(table.replace("leaves", "stays"), labels).out())
        .containsPattern("stays +leaves");
    assertThat(churn(table.replace("leaves", "gone"), labels).out()).contains("no such class");
  }

  @Test
  void aReaderThatStopsEarlyDoesNotTurnAFailureIntoSuccess() {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int unused) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    Run.into(closed, FEATURES + ",p\n1,2,3,4,7.5\n", "verify", CHURN, "-", "--expected", "p")
        .assertFailed(1, "1 of 1 rows differ");
  }

  @Test
  void withoutACauseOnlyAnOnnxModelPointsAtItsConversion() {
    String table = FEATURES + ",plan,p\n15,63.29,4,,basic,0.3\n15,63.29,4,,basic,0.6\n";
    Run converted =
        Run.withInput(table, "verify", "../examples/pipeline.onnx", "-", "--expected", "p");
    assertThat(converted.out()).contains("Nothing that was tested", "Converting to ONNX");
    assertThat(churn(table, "--expected", "p").out())
        .contains("Nothing that was tested")
        .doesNotContain("ONNX");
  }

  private static String scoreOf(String row) {
    return Run.withInput(FEATURES + "\n" + row + "\n", "score", CHURN, "-").lines().getLast();
  }

  private static Run churn(String table, Object... options) {
    return Run.withInput(
        table, Stream.concat(Stream.of("verify", CHURN, "-"), Stream.of(options)).toArray());
  }

  private static Run catboost(Object... options) {
    Stream<Object> call =
        Stream.of(
            "verify",
            CATBOOST.resolve("class-names.cbm"),
            CATBOOST.resolve("class-names.csv"),
            "--feature-names",
            "x,y");
    return Run.of(Stream.concat(call, Stream.of(options)).toArray());
  }
}
