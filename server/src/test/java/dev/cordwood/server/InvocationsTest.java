package dev.cordwood.server;

import static dev.cordwood.server.TestServer.CANCELLATION;
import static dev.cordwood.server.TestServer.CHURN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Output;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InvocationsTest {
  private static final Path CLASSES =
      Path.of("../engine/src/test/resources/models/catboost/class-names.cbm");
  private static final TestServer SERVER = TestServer.of(CANCELLATION, CHURN, CLASSES);
  private static final String PATH = "/models/cancellation/invocations";
  private static final String CSV = "Content-Type: text/csv";
  private static final String TWO_ROWS = "{'instances': [['family', 38, 1], [null, 3, null]]}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static float[] expected(Output output) {
    return TestServer.library(CANCELLATION, output, InvocationsTest::fill);
  }

  private static void fill(NamedRows rows) {
    rows.add().set("plan", "family").set("months", 38).set("support_calls", 1);
    rows.add().set("months", 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TWO_ROWS,
        "{'instances': [[1, 38, 1], [NaN, 3.0, NaN]]}",
        "{'instances': [['1', '38', true], ['NA', '3', '']], 'params': {'category_codes': true}}",
        "{'instances': [['family', '$38.00', 1], [null, '1970-01-01T00:00:03Z', null]]}",
        "{'inputs': [['family', 3.8e1, 1], ['never seen', 3, null]]}",
        "{'instances': [{'plan': 'family', 'months': 38, 'support_calls': 1}, {'months': 3}]}",
        "{'dataframe_records': [{'id': {'a': 1}, 'Support Calls': 1, 'months': 38, 'plan': 'family'}, {'months': 3}]}",
        "{'inputs': {'months': [38, 3], 'plan': ['family', null], 'support_calls': [[1], [null]]}}",
        "{'dataframe_split': {'data': [[38, 1, 'family', 7], [3, null, null, 8]], 'index': [0, 1], 'columns': ['months', 'support_calls', 'plan', 'id']}}",
        "{'dataframe_split': {'columns': [0, 1, 2], 'data': [['family', 38, 1], [null, 3, null]]}}",
        "\uFEFF{'dataframe_split': {'data': [['family', 38, 1], [null, 3, null]]}, 'params': null}\n"
      })
  void everyJsonFormGivesTheLibrarysBits(String body) {
    Received reply = SERVER.post(PATH, body, "Content-Type: application/json; charset=UTF-8");
    assertThat(reply.floats("predictions")).containsExactly(expected(Output.PREDICTION));
    assertThat(reply.at("model_version")).isEqualTo("1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "family,38,1\n,3,",
        "plan,months,support_calls\r\n'family',38,1\r\n\r\nNA,3,nan\r\n",
        "\uFEFFmonths,id,support_calls,plan\n38,'a,b',1,family\n3,c,,\n",
        ",plan,months,support_calls\n0,family,38,1\n1,,3,\n",
        "months, plan, support_calls\n38, family, 1\n3, , \n",
        "months,plan,support_calls\n38, 'family' ,1\n3,,",
        "family  , 38,  1\n        ,  3,   ",
        "family,$38,100%\n,3,",
        ",0,1,2\n0,family,38,1\n1,,3,\n"
      })
  void csvMayHaveAHeaderOrNone(String body) {
    assertThat(SERVER.post(PATH, body, CSV).floats("predictions"))
        .containsExactly(expected(Output.PREDICTION));
  }

  @Test
  void paddingThatOnlySomeCellsHaveIsPartOfTheirLabel() {
    assertThat(
            SERVER
                .post(PATH, "family,38,1\nstudent ,23,1", CSV + "; charset=US-ASCII")
                .floats("predictions"))
        .containsExactly(SERVER.post(PATH, "family,38,1\nunseen,23,1", CSV).floats("predictions"))
        .isNotEqualTo(SERVER.post(PATH, "family,38,1\nstudent,23,1", CSV).floats("predictions"));
  }

  @Test
  void noRowOfCsvIsLostWithoutAWord() {
    String rows = "months,support_calls,plan\n1,1,5' disk\n2,2,'a ''b'', c'\n3,3,%s\n4,4,basic\n";
    assertThat(SERVER.post(PATH, rows.formatted("basic"), CSV).floats("predictions")).hasSize(4);
    SERVER.post(PATH, rows.formatted("'basic"), CSV).assertRefused(400, "row 2", "never closed");
    SERVER.post(PATH, "family,many,few", CSV).assertRefused(400, "'family' is no feature");
    SERVER
        .post(PATH, "family,01/02/2020,few", CSV)
        .assertRefused(400, "'months'", "write it as 2024-01-31");
    assertThat(SERVER.post(PATH, "plan,months,support_calls", CSV).floats("predictions")).isEmpty();
  }

  @Test
  void numbersInCsvAreLabelsAsInTheCommand() {
    float[] unseen =
        TestServer.library(
            CANCELLATION, Output.PREDICTION, rows -> rows.add().set(0, "2").set(1, 23).set(2, 1));
    assertThat(SERVER.post(PATH, "2,23,1", CSV).floats("predictions")).containsExactly(unseen);
    assertThat(SERVER.post(PATH + "?category_codes=true", "2,23,1", CSV).floats("predictions"))
        .containsExactly(SERVER.post(PATH, "student,23,1", CSV).floats("predictions"))
        .isNotEqualTo(unseen);
  }

  @Test
  void repliesInCsvWhenAsked() {
    Received reply = SERVER.post(PATH + "?outputs=margin", TWO_ROWS, "Accept: text/csv").ok();
    float[] scores = expected(Output.PREDICTION);
    float[] margins = expected(Output.MARGIN);
    assertThat(reply.text().lines())
        .containsExactly(scores[0] + "," + margins[0], scores[1] + "," + margins[1]);
    assertThat(reply.headers()).containsEntry("cordwood-model-version", "1");
  }

  @Test
  void givesFurtherOutputsAndTheStrongestReasonsByName() {
    String body =
        TWO_ROWS.replace("]]}", "]], 'params': {'reasons': 2, 'outputs': ['shap', 'leaf']}}");
    Received reply = SERVER.post(PATH, body);
    float[] shap = expected(Output.SHAP);
    assertThat(reply.floats("shap")).containsExactly(shap);
    assertThat(reply.floats("leaf")).containsExactly(expected(Output.LEAF));
    List<String> names = List.of("plan", "months", "support_calls");
    for (int row = 0; row < 2; row++) {
      int first = row * 4;
      assertThat(reply.at("reasons", row))
          .isEqualTo(
              IntStream.range(0, 3)
                  .boxed()
                  .sorted(Comparator.comparingDouble(feature -> -Math.abs(shap[first + feature])))
                  .limit(2)
                  .map(i -> Map.of("feature", names.get(i), "contribution", shap[first + i]))
                  .toList());
    }
  }

  @Test
  void aClassifierGivesARowOfProbabilitiesAndItsClass() {
    Received reply =
        SERVER.post(
            "/models/class-names/invoke?output=label&reasons=1&reason_class=2",
            "{'instances': [0.35, 1]}");
    assertThat(reply.floats("predictions", 0))
        .containsExactly(
            TestServer.library(
                CLASSES, Output.PREDICTION, rows -> rows.add().set(0, 0.35).set(1, 1)));
    assertThat(reply.at("reasons", 0, 0, "feature")).isEqualTo("x");
    assertThat((List<?>) reply.at("label")).hasSize(1);
  }

  @Test
  void manyRowsCrossBlocksInOrder() {
    int count = 1300;
    StringBuilder csv = new StringBuilder();
    IntStream.range(0, count).forEach(i -> csv.append(i % 61 + ",50," + i % 7 + ",\n"));
    float[] expected =
        TestServer.library(
            CHURN,
            Output.PREDICTION,
            rows ->
                IntStream.range(0, count)
                    .forEach(i -> rows.add().set(0, i % 61).set(1, 50).set(2, i % 7)));
    String path = "/models/churn/invocations";
    assertThat(SERVER.post(path, csv.toString(), CSV).floats("predictions"))
        .containsExactly(expected);
    SERVER.post(path, csv + "1,2,x,4", CSV).assertRefused(400, "row 1300", "'support_calls'");
  }

  @Test
  void noRowsGiveNoPredictions() {
    assertThat(SERVER.post(PATH, "{'instances': []}").floats("predictions")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'instances': [['basic', 1, 2], ['basic', 'many', 2]]} | row 1, field 'months': 'many' is not a number
          {'instances': [['basic', 1, 2], ['basic', 1, [2]]]}    | row 1, field 'support_calls': a list is no value
          {'instances': [[7, 1, 2]]}                             | row 0, field 'plan': 7.0 is no category code
          {'instances': [['basic', 1, 2], ['basic', 1]]}         | row 1 has 2 values, but row 0 has 3
          {'instances': [[1, 2]]}                                | row 0 has 2 values, but the model takes 3
          {'instances': [{'months': 1}, {'monhts': 1}]}          | row 1, field 'monhts': the model has no such
          {'instances': [{'months': 1}, 5]}                      | row 1 must be an object
          {'instances': [{'months': 1, 'MONTHS': 2}]}            | 'months' and 'MONTHS' are the same feature
          {'inputs': {'plan': ['basic'], 'months': [1, 2]}}      | field 'months' has 2 rows, but 'plan' has 1
          {'inputs': {'plan': 'basic', 'months': 1, 'calls': 2}} | lack the field 'support_calls', and 'calls' is no
          {'dataframe_split': {'columns': ['a'], 'data': [[1, 2]]}} | row 0 has 2 values, but 'columns' has 1
          {'instances': [], 'inputs': []}                        | exactly one of the fields
          {'instances': [[0, 1, 2]], 'params': {'reasons': -1}}  | 'reasons' takes a whole number
          {'instances': [[0, 1, 2]], 'params': {'outputs': 'interval'}} | no output 'interval'; it gives prediction
          {'instances': [[0, 1, 2]]} {}                          | goes on after
          {'instances': [[0, 1, 2,]]}                            | not valid JSON at byte 24
          [[0, 1, 2]]                                            | must be a JSON object
          """)
  void aBadRequestIsToldItsFieldAndRow(String body, String words) {
    Received reply = SERVER.post(PATH, body);
    reply.assertRefused(400, words);
    assertThat(reply.at("error_code")).isEqualTo("BAD_REQUEST");
  }

  @Test
  void badCsvIsToldItsFieldAndRow() {
    SERVER
        .post(PATH, "plan,months,support_calls\nbasic,1,2\nbasic,1\n", CSV)
        .assertRefused(400, "row 1 has 2");
    SERVER
        .post(PATH, new byte[] {(byte) 0xE9, ',', '1', ',', '2'}, CSV)
        .assertRefused(400, "row 0, field 'plan'", "UTF-8");
    SERVER.post(PATH, "kind,age,calls\nbasic,1,2", CSV).assertRefused(400, "lack the field 'plan'");
    SERVER.post(PATH, "", CSV).assertRefused(400, "no line");
  }

  @Test
  void otherPathsMethodsAndTypesAreRefused() {
    SERVER
        .post("/invocations", TWO_ROWS)
        .assertRefused(404, "3 models", "/models/NAME/invocations");
    SERVER.get(PATH).assertRefused(405, "POST");
    SERVER.post(PATH, TWO_ROWS, "Content-Type: application/x-npy").assertRefused(415, "x-npy");
    SERVER.post(PATH, TWO_ROWS, CSV + "; charset=latin1").assertRefused(415, "UTF-8");
    SERVER.post(PATH, TWO_ROWS, "Content-Encoding: br").assertRefused(415, "gzip");
    assertThat(SERVER.get("/models/churn/ping").status()).isEqualTo(200);
    assertThat(SERVER.get("/models/other/ping").status()).isEqualTo(404);
  }
}
