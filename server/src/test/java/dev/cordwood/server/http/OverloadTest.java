package dev.cordwood.server.http;

import static dev.cordwood.server.TestServer.ONE_ROW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.LiveScorer;
import dev.cordwood.server.Client;
import dev.cordwood.server.Received;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.scoring.Catalog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// A task that waits for the test stands for slow work, so that nothing depends on speed.
class OverloadTest {
  private static final String MANY_ROWS = "{'instances': [" + "{},".repeat(999) + "{}]}";
  private static final String SCORE = "/invocations";
  private static final String EXPLAIN = "/invocations?reasons=2";

  private final Catalog catalog = new Catalog(unused -> {});
  private final CompletableFuture<Boolean> release = new CompletableFuture<>();
  private HttpFront front;

  private void start(Duration timeout) {
    RequestLimits limits = new RequestLimits(1 << 20, 1000, 100, timeout, 1 << 26, 1);
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    front = new HttpFront(address, catalog, limits, null, "", unused -> {});
    front.listen();
    catalog.load(
        LiveScorer.builder().scorer(scorer -> scorer.warmUp(false)),
        List.of(TestServer.CHURN),
        Duration.ofHours(1));
    front.open(Duration.ZERO);
  }

  @AfterEach
  void stop() {
    release.complete(true);
    front.stop();
    catalog.close();
  }

  private void occupy(Lane lane) {
    CompletableFuture<Boolean> started = new CompletableFuture<>();
    lane.submit(
        () -> {
          started.complete(true);
          release.join();
        });
    started.join();
  }

  private void fill(Lane lane) {
    occupy(lane);
    assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(unused -> lane.submit(() -> {})))
        .isInstanceOf(RequestFailure.class);
  }

  private Client sendExplanation() {
    Client client = new Client(front.port());
    client.send(Client.head("POST", EXPLAIN, ONE_ROW.length()) + ONE_ROW.replace('\'', '"'));
    TestServer.await("it has arrived", () -> front.service.inFlight() == 1);
    return client;
  }

  @Test
  void slowShapHoldsUpNoScore() throws IOException {
    start(Duration.ofMinutes(2));
    occupy(front.service.explanations);
    try (Client waiting = sendExplanation();
        Client client = new Client(front.port())) {
      client.post(SCORE, ONE_ROW).ok();
      client.post(SCORE, MANY_ROWS).ok();
      assertThat(waiting.hasReply()).isFalse();
      release.complete(true);
      assertThat((List<?>) waiting.receive().ok().at("reasons", 0)).hasSize(2);
    }
  }

  @Test
  void fullQueuesRefuseAtOnceAndLeaveSmallScoresProbesAndMetrics() {
    start(Duration.ofMinutes(2));
    fill(front.service.explanations);
    fill(front.service.batches);
    try (Client client = new Client(front.port())) {
      Received refusal = client.post(EXPLAIN, ONE_ROW);
      refusal.assertRefused(429, "SHAP");
      assertThat(refusal.headers()).containsKey("retry-after");
      client.post(SCORE, MANY_ROWS).assertRefused(503, "large requests");
      client.post(SCORE, ONE_ROW).ok();
      client.get("/ping").ok();
      assertThat(client.get("/metrics").ok().text()).contains("code=\"429\"} 1", "code=\"503\"} 1");
    }
  }

  @Test
  void aRequestThatWaitedTooLongIsToldSoAndNotCutOff() {
    // The request must also be parsed within it, perhaps by a cold JVM on a busy machine.
    Duration timeout = Duration.ofSeconds(5);
    start(timeout);
    occupy(front.service.explanations);
    try (Client waiting = sendExplanation()) {
      long end = System.nanoTime() + timeout.multipliedBy(2).toNanos();
      TestServer.await("every timeout has passed", () -> System.nanoTime() - end > 0);
      release.complete(true);
      waiting.receive().assertRefused(429, "waiting");
    }
  }

  @Test
  void stoppingFinishesTheCallsThatWait() {
    start(Duration.ofMinutes(2));
    occupy(front.service.explanations);
    try (Client waiting = sendExplanation()) {
      CompletableFuture<Void> stopped = CompletableFuture.runAsync(front::stop);
      TestServer.await("it is stopping", () -> front.service.is(Service.Phase.STOPPING));
      release.complete(true);
      assertThat(waiting.receive().ok().headers()).containsEntry("connection", "close");
      stopped.join();
    }
  }
}
