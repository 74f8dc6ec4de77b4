package dev.cordwood.server;

import static dev.cordwood.server.TestServer.CANCELLATION;
import static dev.cordwood.server.TestServer.CHURN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Output;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// `bin/check-triton` tests the same protocol with NVIDIA's client, in every datatype.
class OpenInferenceTest {
  private static final TestServer SERVER = TestServer.of(CANCELLATION, CHURN);
  private static final String INFER = "/v2/models/cancellation/infer";
  private static final String MATRIX =
      "{'name': 'x', 'datatype': 'FP32', 'shape': [2, 3], 'data': [1, 38, 1, null, 3, 0]}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static float[] expected(Output output) {
    return TestServer.library(
        CANCELLATION,
        output,
        rows -> {
          rows.add().set("plan", "family").set("months", 38).set("support_calls", 1);
          rows.add().set("months", 3).set("support_calls", 0);
        });
  }

  /// The JSON, and then the bytes that have been put.
  private static Received postBinary(String json, ByteBuffer data) {
    byte[] head = json.replace('\'', '"').getBytes(UTF_8);
    ByteBuffer body = ByteBuffer.allocate(head.length + data.position()).put(head).put(data.flip());
    return SERVER.post(INFER, body.array(), "Inference-Header-Content-Length: " + head.length);
  }

  private static ByteBuffer data() {
    return ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        MATRIX,
        "{'data': [['family', '38', '1'], ['', '3', '0']], 'datatype': 'BYTES', 'name': 'x', 'shape': [2, 3]}",
        """
        {'name': 'support_calls', 'datatype': 'BOOL', 'shape': [2], 'data': [true, 0]},
        {'name': 'id', 'datatype': 'INT64', 'shape': [2], 'data': [7, 8]},
        {'name': 'plan', 'datatype': 'BYTES', 'shape': [2, 1], 'data': [['family'], [null]]},
        {'name': 'months', 'datatype': 'UINT8', 'shape': [2], 'data': [38, 3]}
        """
      })
  void aMatrixOrATensorForEachFeatureGivesTheLibrarysBits(String inputs) {
    Received reply = SERVER.post(INFER, "{'id': 'a', 'inputs': [" + inputs + "]}").ok();
    float[] scores = expected(Output.PREDICTION);
    Map<String, Object> tensor =
        Map.of(
            "name",
            "prediction",
            "datatype",
            "FP32",
            "shape",
            List.of(2f, 1f),
            "data",
            List.of(scores[0], scores[1]));
    assertThat(reply.at())
        .isEqualTo(
            Map.of(
                "model_name",
                "cancellation",
                "model_version",
                "1",
                "id",
                "a",
                "outputs",
                List.of(tensor)));
  }

  @ParameterizedTest
  @CsvSource({
    "margin, MARGIN",
    "label, LABEL",
    "leaf, LEAF",
    "shap, SHAP",
    "shap-interactions, SHAP_INTERACTIONS"
  })
  void outputsAreNamedAsInTheCommand(String name, Output output) {
    Received reply =
        SERVER.post(INFER, "{'inputs': [" + MATRIX + "], 'outputs': [{'name': '" + name + "'}]}");
    assertThat(reply.floats("outputs", 0, "data")).containsExactly(expected(output));
    assertThat(reply.at("outputs", 0, "name")).isEqualTo(name);
  }

  @Test
  void reasonsAreThoseOfAnInvocation() {
    Received reply =
        SERVER.post(INFER, "{'inputs': [" + MATRIX + "], 'parameters': {'reasons': 2}}").ok();
    Received same =
        SERVER.post(
            "/models/cancellation/invocations?reasons=2",
            "{'instances': [[1, 38, 1], [null, 3, 0]]}");
    assertThat(reply.at("outputs", 1, "name")).isEqualTo("reasons");
    assertThat(reply.at("outputs", 2, "name")).isEqualTo("reason-contributions");
    assertThat(reply.floats("outputs", 1, "shape")).containsExactly(2, 2);
    for (int place = 0; place < 4; place++) {
      assertThat(same.at("reasons", place / 2, place % 2))
          .isEqualTo(
              Map.of(
                  "feature",
                  reply.at("outputs", 1, "data", place),
                  "contribution",
                  reply.at("outputs", 2, "data", place)));
    }
  }

  @Test
  void binaryAndJsonTensorsMix() {
    Received reply =
        postBinary(
            """
            {'inputs': [
              {'name': 'plan', 'datatype': 'BYTES', 'shape': [2], 'parameters': {'binary_data_size': 14}},
              {'name': 'support_calls', 'datatype': 'INT32', 'shape': [2], 'data': [1, 0]},
              {'name': 'months', 'datatype': 'FP64', 'shape': [2], 'parameters': {'binary_data_size': 16}}],
             'parameters': {'binary_data_output': true},
             'outputs': [{'name': 'margin', 'parameters': {'binary_data': false}}, {'name': 'prediction'}]}
            """,
            data().putInt(6).put("family".getBytes(UTF_8)).putInt(0).putDouble(38).putDouble(3));
    assertThat(reply.floats("outputs", 0, "data")).containsExactly(expected(Output.MARGIN));
    assertThat(reply.at("outputs", 1, "parameters", "binary_data_size")).isEqualTo(8f);
    int jsonLength = Integer.parseInt(reply.headers().get("inference-header-content-length"));
    ByteBuffer scores =
        ByteBuffer.wrap(reply.bytes()).position(jsonLength).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(new float[] {scores.getFloat(), scores.getFloat()})
        .containsExactly(expected(Output.PREDICTION));
    assertThat(scores.remaining()).isZero();
  }

  @Test
  void binaryDataMustFitItsDeclaration() {
    String json =
        "{'inputs': [{'name': 'x', 'datatype': '%s', 'shape': [1, 3], 'parameters': {'binary_data_size': %s}}]}";
    postBinary(json.formatted("FP32", 1L << 40), data().putInt(0))
        .assertRefused(400, "'x'", "4 bytes follow");
    postBinary(json.formatted("FP32", 8), data().putLong(0))
        .assertRefused(400, "shape [1, 3], but 2 values");
    postBinary(json.formatted("FP32", 6), data().putLong(0))
        .assertRefused(400, "ends within row 0");
    postBinary(json.formatted("INT8", 3), data().putInt(0)).assertRefused(400, "last 1 byte");
    postBinary(json.formatted("BYTES", 4), data().putInt(Integer.MAX_VALUE))
        .assertRefused(400, "ends within");
    postBinary(json.formatted("BYTES", 13), data().putInt(1).put((byte) 0xFF).putLong(0))
        .assertRefused(400, "row 0, field 'plan'", "UTF-8");
    SERVER.post(INFER, "{}", "Inference-Header-Content-Length: 3").assertRefused(400, "2 bytes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'datatype': 'FP32', 'shape': [2000000000, 3], 'data': [1, 2, 3]  | shape [2000000000, 3], but 3 values
          'datatype': 'FP32', 'shape': [4294967296, 4294967296], 'data': [] | but 0 values
          'datatype': 'FP32', 'shape': [-1, 3], 'data': [1, 2, 3]          | 'shape' must be a whole number
          'datatype': 'FP32', 'shape': [1, 1, 3], 'data': [1, 2, 3]        | 3 dimensions
          'datatype': 'FP32', 'shape': [2, 3], 'data': [[1, 2, 3], [1, 2, 3, 4]] | row 1 does not fit
          'datatype': 'FP32', 'shape': [2, 3], 'data': [1, 2, 3, 1, {}, 3] | row 1, field 'months': an object
          'datatype': 'INT8', 'shape': [2, 3], 'data': [1, 2, 3, 1, 2, 128] | row 1, field 'support_calls': 128 is not
          'datatype': 'INT32', 'shape': [3], 'data': [1, 2.5, 3]           | row 0, field 'months': 2.5 is not
          'datatype': 'FP8', 'shape': [3], 'data': [1, 2, 3]               | no datatype 'FP8'
          'shape': [3], 'data': [1, 2, 3]                                  | 'x' has no 'datatype'
          'datatype': 'FP32', 'shape': [3]                                 | either 'data'
          """)
  void aBadTensorIsToldItsFieldAndRow(String fields, String words) {
    SERVER.post(INFER, "{'inputs': [{'name': 'x', " + fields + "}]}").assertRefused(400, words);
  }

  @Test
  void metadataNamesEachFeatureAndOutput() {
    assertThat(SERVER.get("/v2").ok().at("extensions")).isEqualTo(List.of("binary_tensor_data"));
    Received model = SERVER.get("/v2/models/cancellation/versions/1").ok();
    assertThat(model.at("versions")).isEqualTo(List.of("1"));
    assertThat(model.at("inputs", 0))
        .isEqualTo(Map.of("name", "plan", "datatype", "BYTES", "shape", List.of(-1f, 1f)));
    assertThat(model.at("inputs", 1, "datatype")).isEqualTo("FP64");
    assertThat(model.at("outputs", 4))
        .isEqualTo(Map.of("name", "shap", "datatype", "FP32", "shape", List.of(-1f, 4f)));
  }

  @Test
  void onlyTheLiveVersionAnswers() {
    String body = "{'inputs': [" + MATRIX + "]}";
    SERVER.post("/v2/models/cancellation/versions/1/infer", body).ok();
    SERVER
        .post("/v2/models/cancellation/versions/2/infer", body)
        .assertRefused(404, "at version 1");
    assertThat(SERVER.get("/v2/models/churn/versions/1/ready").status()).isEqualTo(200);
    assertThat(SERVER.get("/v2/models/churn/versions/2/ready").status()).isEqualTo(400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/v2/models/churn.json/infer",
        "/v2/models/..%2Fexamples%2Fchurn/infer",
        "/v2/models/../../examples/churn.json",
        "/v2/repository/models/churn/load",
        "/models"
      })
  void noRequestNamesAPathOrLoadsAModel(String path) {
    assertThat(SERVER.post(path, "{'inputs': [" + MATRIX + "]}").status()).isIn(400, 404);
  }
}
