package dev.cordwood.server;

import static dev.cordwood.server.TestServer.CANCELLATION;
import static dev.cordwood.server.TestServer.CHURN;
import static dev.cordwood.server.TestServer.ONE_ROW;
import static dev.cordwood.server.TestServer.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LifecycleTest {
  private static final String PATH = "/models/m/invocations";

  @TempDir Path folder;

  private void saveRounds(int rounds, Path file) {
    try (Forest whole = Forest.load(CHURN);
        Forest part = whole.firstRounds(rounds)) {
      part.save(file);
    }
  }

  @Test
  void isLiveAtOnceButReadyOnlyWhenLoadedAndWarm() {
    try (TestServer server = new TestServer(settings -> settings.warmsUp = true)) {
      server.get("/v2/health/live").ok();
      assertThat(server.get("/v2/health/ready").status()).isEqualTo(400);
      assertThat(server.get("/ping").status()).isEqualTo(503);
      server.post("/invocations", ONE_ROW).assertRefused(503, "loading");

      assertThat(server.server.serve(List.of(CANCELLATION))).containsExactly("cancellation");
      server.get("/v2/health/ready").ok();
      server.get("/ping").ok();
      assertThat(server.log).isEmpty();
      assertThat(server.get("/metrics").text().lines())
          .filteredOn(line -> line.startsWith("cordwood_requests_total"))
          .as("the warm-up's requests are not counted")
          .containsExactly(
              "cordwood_requests_total{model=\"cancellation\",code=\"200\"} 0",
              "cordwood_requests_total{model=\"\",code=\"503\"} 1");
    }
  }

  @Test
  void aFoldersModelsAppearChangeAndGo() throws IOException {
    Path file = folder.resolve("m.cord");
    try (TestServer server = TestServer.of(folder)) {
      server.post(PATH, ONE_ROW).assertRefused(404, "no model 'm'");
      saveRounds(1, file);
      await("it appears", () -> server.post(PATH, ONE_ROW).status() == 200);
      String first = server.post("/invocations", ONE_ROW).ok().text();

      Files.writeString(file, "{\"learner\": ");
      await("it is refused", () -> server.log.toString().contains("not loaded"));
      assertThat(server.post(PATH, ONE_ROW).text()).isEqualTo(first);
      assertThat(server.metric("refused_files_total")).isPositive();
      server.get("/v2/health/ready").ok();

      saveRounds(2, file);
      await("it changes", () -> server.metric("model_version{model='m'}") == 2);
      assertThat(server.post(PATH, ONE_ROW).ok().at("model_version")).isEqualTo("2");

      Files.delete(file);
      await("it goes", () -> !server.get("/metrics").text().contains("model=\"m\""));
      server.post(PATH, ONE_ROW).assertRefused(404, "no model 'm'");
    }
  }

  @Test
  void everyAnswerIsWhollyFromTheVersionThatItNames() throws IOException {
    String body =
        "{'instances': ["
            + "{'months': 5},".repeat(600)
            + "{'months': 5}], 'params': {'reasons': 1, 'outputs': 'margin'}}";
    List<Received> byRounds = new ArrayList<>();
    for (int rounds = 1; rounds <= 2; rounds++) {
      Path alone = Files.createDirectory(folder.resolve("alone" + rounds)).resolve("m.cord");
      saveRounds(rounds, alone);
      try (TestServer server = TestServer.of(alone)) {
        byRounds.add(server.post(PATH, body).ok());
      }
    }
    assertThat(byRounds.get(0).text()).isNotEqualTo(byRounds.get(1).text());
    Path file = folder.resolve("m.cord");
    saveRounds(1, file);
    try (TestServer server = TestServer.of(file);
        Client client = server.connect()) {
      for (int next = 2, version = 1; next <= 12; next++) {
        saveRounds(2 - next % 2, file);
        while (version < next) {
          Received reply = client.post(PATH, body).ok();
          version = Integer.parseInt((String) reply.at("model_version"));
          assertThat(reply.text())
              .isEqualTo(
                  byRounds.get(1 - version % 2).text().replace(":\"1\"}", ":\"" + version + "\"}"));
        }
      }
    }
  }

  @Test
  void otherFeaturesAreTakenOnlyIfAllowedAndThenOnlyByName() {
    Path file = folder.resolve("m.cord");
    saveRounds(3, file);
    try (TestServer strict = TestServer.of(file);
        TestServer lenient = new TestServer(settings -> settings.allowsNewFeatures = true, file);
        Forest other = Forest.load(CANCELLATION)) {
      other.save(file);
      await("one refuses it", () -> strict.log.toString().contains("not loaded"));
      await("one takes it", () -> lenient.log.contains("serving version 2 of 'm'"));
      assertThat(strict.post(PATH, ONE_ROW).ok().at("model_version")).isEqualTo("1");
      lenient.post(PATH, "{'instances': [{'plan': 'basic', 'months': 1}]}").ok();
      lenient.post(PATH, "{'instances': [[0, 1, 2]]}").assertRefused(400, "features have changed");
    }
  }
}
