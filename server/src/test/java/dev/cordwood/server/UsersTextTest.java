package dev.cordwood.server;

import static dev.cordwood.server.TestServer.ONE_ROW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Names and labels never become JSON, CSV, metrics, HTML or lines of the log.
class UsersTextTest {
  private static final String MODEL = "a\"} 1 \\ 5% <b>";
  private static final String FEATURE = "=1+1,\"\n</script>\u00e9";

  @TempDir Path folder;

  private void save(String name) {
    try (Forest forest = Forest.load(TestServer.CHURN)) {
      forest
          .withFeatureNames(List.of(FEATURE, "b", "c", "d"))
          .withClassNames(List.of("@no", "@\"yes\""))
          .save(folder.resolve(name + ".cord"));
    }
  }

  @Test
  void inReplies() {
    save(MODEL);
    try (TestServer server = TestServer.of(folder)) {
      String path = "/v2/models/" + URLEncoder.encode(MODEL, UTF_8).replace("+", "%20");
      assertThat(server.get(path).ok().at("name")).isEqualTo(MODEL);
      assertThat(server.get(path).at("inputs", 0, "name")).isEqualTo(FEATURE);
      assertThat(server.get(path).at("parameters", "classes"))
          .isEqualTo(List.of("@no", "@\"yes\""));
      String tensor =
          "{'name': 'x', 'datatype': 'FP32', 'shape': [4], 'data': [15, 63.29, 4, null]}";
      Received inference =
          server.post(
              path + "/infer",
              "{'id': '\\'}\\r\\n', 'inputs': [" + tensor + "], 'outputs': [{'name': 'label'}]}");
      assertThat(inference.ok().at("id")).isEqualTo("\"}\r\n");
      assertThat(inference.at("outputs", 0, "data")).isEqualTo(List.of("@\"yes\""));

      String explain = "/invocations?reasons=1&outputs=label";
      assertThat(server.post(explain, ONE_ROW).ok().at("reasons", 0, 0, "feature"))
          .isEqualTo(FEATURE);
      assertThat(server.post(explain, ONE_ROW, "Accept: text/csv").text())
          .contains(",\"'@\"\"yes\"\"\",\"'=1+1,\"\"\n</script>\u00e9\",");

      server
          .post("/invocations", "{'instances': [{'b': '\\'<i>\\n" + "x".repeat(999) + "'}]}")
          .assertRefused(400, "'\"<i>?xxx", "x...'");
      Received malformed = server.get("/%zz<script>", "Accept: text/html");
      malformed.assertRefused(400, "Bad Request");
      assertThat(malformed.text()).doesNotContain("script");
      assertThat(server.log).as("requests are not logged").isEmpty();
    }
  }

  @Test
  void namesMatchAsTheColumnsOfATableDo() {
    try (Forest forest = Forest.load(TestServer.CHURN)) {
      forest
          .withFeatureNames(List.of("Unnamed: 0", "_fee", "Caf\u00e9 calls", "used_gb"))
          .save(folder.resolve("m.cord"));
    }
    try (TestServer server = TestServer.of(folder)) {
      assertThat(
              server
                  .post(
                      "/invocations",
                      ",cafe\u0301_calls, fee,used-gb\n15,4,63.29,",
                      "Content-Type: text/csv")
                  .floats("predictions"))
          .containsExactly(server.post("/invocations", ONE_ROW).floats("predictions"));
    }
  }

  @Test
  void inMetricLabelsAndTheLog() {
    try (TestServer server = TestServer.of(folder)) {
      save(MODEL + "\nforged");
      TestServer.await("it is served", () -> !server.log.isEmpty());
      assertThat(server.log).containsExactly("serving version 1 of '" + MODEL + "?forged'");
      assertThat(server.get("/metrics").text().lines())
          .contains("cordwood_model_version{model=\"a\\\"} 1 \\\\ 5% <b>\\nforged\"} 1")
          .allMatch(line -> line.startsWith("# ") || line.startsWith("cordwood_"));
    }
  }
}
