package dev.cordwood.server;

import static dev.cordwood.server.TestServer.ONE_ROW;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenTest {
  private static final TestServer SERVER =
      new TestServer(settings -> settings.token = "sEsame", TestServer.CHURN);

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Bearer",
        "Bearer sEsam",
        "Bearer sEsame2",
        "Bearer sesame",
        "Basic sEsame",
        "sEsame"
      })
  void onlyTheWholeTokenOpensEvenOnAConnectionThatHasSentIt(String offered) {
    try (Client client = SERVER.connect()) {
      client.post("/invocations", ONE_ROW, "Authorization: Bearer sEsame").ok();
      Received refusal = client.post("/invocations", ONE_ROW, "Authorization: " + offered);
      refusal.assertRefused(401, "Bearer");
      assertThat(refusal.headers()).containsEntry("www-authenticate", "Bearer");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/v2",
        "/metrics",
        "/v2/models/churn",
        "/v2/models/churn/ready",
        "/models/churn/ping"
      })
  void allThatShowsAModelNeedsIt(String path) {
    SERVER.get(path).assertRefused(401, "Bearer");
    SERVER.get(path.replace("churn", "absent")).assertRefused(401, "Bearer");
    SERVER.get(path, "Authorization: bearer sEsame").ok();
  }

  @Test
  void theServersProbesDoNot() {
    assertThat(List.of("/ping", "/health", "/v2/health/live", "/v2/health/ready"))
        .allSatisfy(path -> SERVER.get(path).ok());
  }
}
