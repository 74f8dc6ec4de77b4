package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @Test
  void countsRequestsMissingValuesAndUnseenLabels() {
    try (TestServer server = TestServer.of(TestServer.CANCELLATION)) {
      server
          .post(
              "/invocations",
              "{'instances': [['family', 1, null], ['new', 1, 2], ['NA', 'NA', 2]]}")
          .ok();
      server.post("/invocations", "{'instances': [{'plan': 'basic'}]}").ok();
      server.post("/invocations", "{'instances': [['new', 'x', null]]}").assertRefused(400, "'x'");
      String model = "{model='cancellation'}";
      assertThat(server.metric("requests_total{model='cancellation',code='200'}")).isEqualTo(2);
      assertThat(server.metric("requests_total{model='cancellation',code='400'}")).isEqualTo(1);
      assertThat(server.metric("request_duration_seconds_bucket{model='cancellation',le='+Inf'}"))
          .isEqualTo(3);
      assertThat(server.metric("request_duration_seconds_count" + model)).isEqualTo(3);
      assertThat(server.metric("request_duration_seconds_sum" + model)).isPositive();
      assertThat(server.metric("model_version" + model)).isEqualTo(1);
      assertThat(server.metric("rows_total" + model)).isEqualTo(4);
      assertThat(server.metric("missing_values_ratio" + model)).isEqualTo(5 / 12.0);
      assertThat(server.metric("unseen_labels_ratio" + model)).isEqualTo(1 / 3.0);
    }
  }

  @Test
  void noClientCanAddATimeSeries() {
    try (TestServer server = TestServer.of(TestServer.CANCELLATION)) {
      List<String> before = seriesAfterRequests(server, 0, 1);
      assertThat(seriesAfterRequests(server, 1, 20)).isEqualTo(before);
      assertThat(server.metric("requests_total{model='',code='404'}")).isEqualTo(20);
    }
  }

  private static List<String> seriesAfterRequests(TestServer server, int first, int end) {
    for (int i = first; i < end; i++) {
      server.post("/models/absent" + i + "/invocations", "{}");
      server.post("/invocations?" + i, "{'instances': [['label" + i + "', 1, 2]]}");
      server.post("/invocations", "{'instances': [{'field" + i + "': 1}]}");
      server.get("/path" + i);
    }
    return server
        .get("/metrics")
        .text()
        .lines()
        .map(line -> line.replaceAll(" \\S+$", ""))
        .toList();
  }
}
