package dev.cordwood.server;

import static dev.cordwood.server.TestServer.CHURN;
import static dev.cordwood.server.TestServer.ONE_ROW;
import static dev.cordwood.server.TestServer.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  private static final String PATH = "/invocations";
  private static final String CSV = "Content-Type: text/csv";

  private static String records(int count) {
    return "{'instances': [" + "{},".repeat(count - 1) + "{}]}";
  }

  private static byte[] compressed(String encoding, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        encoding.equals("gzip") ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
      out.write(text.replace('\'', '"').getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aLargeBodyIsRefusedHoweverItIsSent() {
    try (TestServer server = new TestServer(settings -> settings.maxBodyBytes = 1000, CHURN);
        Client client = server.connect()) {
      client.post(PATH, ONE_ROW + " ".repeat(1000 - ONE_ROW.length())).ok();
      client
          .post(PATH, ONE_ROW + " ".repeat(1001 - ONE_ROW.length()))
          .assertRefused(413, "1000 bytes");
      // A client that sends all before it reads must still get the reply.
      client.post(PATH, new byte[20 << 20]).assertRefused(413, "1000 bytes");
      client.send(Client.head("POST", PATH, -1, "Transfer-Encoding: chunked"));
      client
          .send(("258\r\n" + " ".repeat(600) + "\r\n").repeat(2))
          .receive()
          .assertRefused(413, "1000 bytes");
      client.send("0\r\n\r\n").post(PATH, ONE_ROW).ok();
      client
          .send(Client.head("POST", PATH, 1L << 40, "Expect: 100-continue"))
          .receive()
          .assertRefused(413, "1000 bytes");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "deflate"})
  void aCompressedBodyCountsAsWhatItGrowsTo(String encoding) throws IOException {
    String header = "Content-Encoding: " + encoding;
    try (TestServer server = new TestServer(settings -> settings.maxBodyBytes = 100_000, CHURN)) {
      byte[] small = compressed(encoding, ONE_ROW);
      assertThat(server.post(PATH, small, header).ok().text())
          .isEqualTo(server.post(PATH, ONE_ROW).text());
      server
          .post(PATH, compressed(encoding, " ".repeat(10_000_000)), header)
          .assertRefused(413, "100000 bytes");
      server
          .post(PATH, Arrays.copyOf(small, small.length / 2), header)
          .assertRefused(400, encoding);
    }
  }

  @Test
  void aLargeReplyIsCompressedIfTheClientAllows() throws IOException {
    try (TestServer server = TestServer.of(CHURN)) {
      Received plain = server.post(PATH, records(5000), "Accept-Encoding: br, gzip;q=0").ok();
      Received packed = server.post(PATH, records(5000), "Accept-Encoding: br, gzip").ok();
      assertThat(plain.headers()).doesNotContainKey("content-encoding");
      assertThat(packed.headers()).containsEntry("content-encoding", "gzip");
      assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.bytes())))
          .hasBinaryContent(plain.bytes());
    }
  }

  @Test
  void rowsAreLimitedInEveryForm() {
    String tensor = "{'inputs': [{'name': '%s', 'datatype': 'FP32', 'shape': %s, 'data': [%s0]}]}";
    try (TestServer server = new TestServer(settings -> settings.maxRows = 2, CHURN)) {
      server.post(PATH, records(2)).ok();
      server.post(PATH, records(3)).assertRefused(413, "2 rows");
      server.post(PATH, "{'instances': [[1], [2], [3]]}").assertRefused(413, "2 rows");
      server.post(PATH, "{'inputs': {'months': [1, 2, 3]}}").assertRefused(413, "2 rows");
      server.post(PATH, "1,2,3,4\n".repeat(3), CSV).assertRefused(413, "2 rows");
      String infer = "/v2/models/churn/infer";
      server
          .post(infer, tensor.formatted("x", "[3, 4]", "0,".repeat(11)))
          .assertRefused(413, "2 rows");
      server.post(infer, tensor.formatted("months", "[3]", "0,0,")).assertRefused(413, "2 rows");
    }
  }

  @Test
  void nestingTextHeadersAndResultsHaveFixedLimits() {
    try (TestServer server = TestServer.of(CHURN)) {
      String nested = "{'instances': [], 'other': %s%s}";
      server.post(PATH, nested.formatted("[".repeat(15), "]".repeat(15))).ok();
      server
          .post(PATH, nested.formatted("[".repeat(16), "]".repeat(16)))
          .assertRefused(400, "nesting", "16");
      server
          .post(PATH, "{'instances': [['" + "x".repeat(70_000) + "']]}")
          .assertRefused(400, "65536");
      server.post(PATH, "x".repeat(1_000_000), CSV).assertRefused(400, "65536");
      server.post(PATH, "{'" + "x".repeat(2000) + "': 1}").assertRefused(400, "1024");
      server.post(PATH, ONE_ROW, "Padding: " + "x".repeat(9000)).assertRefused(431, "Too Large");
      server
          .post(PATH + "?outputs=shap-interactions,leaf,shap", records(100_000))
          .assertRefused(413, "4194304 values");
      server
          .post(
              "/v2/models/churn/infer",
              "{'inputs': [{'name': 'x', 'datatype': 'FP32', 'shape': [0, 9999999999], 'data': []}]}")
          .assertRefused(413, "columns");
    }
  }

  @Test
  void requestsShareBoundedMemoryAndSmallOnesAlwaysGetSome() {
    try (TestServer server = new TestServer(settings -> settings.maxMemoryBytes = 1 << 20, CHURN)) {
      // Each value takes two bytes to send, and nine to hold.
      String dense = "{'instances': [" + "[0,0,0,0],".repeat(30_000) + "[0,0,0,0]]}";
      server.post(PATH, dense).assertRefused(413, "memory");
      String padded = ONE_ROW + " ".repeat(500_000);
      try (Client hoarder = server.connect()) {
        hoarder.send(Client.head("POST", PATH, 2_000_000)).send(new byte[600_000]);
        await("the body is held", () -> server.metric("request_memory_bytes") >= 550_000);
        Received refusal = server.post(PATH, padded);
        refusal.assertRefused(503, "memory");
        assertThat(refusal.headers()).containsKey("retry-after");
        server.post(PATH, ONE_ROW).ok();
      }
      await("all is given back", () -> server.metric("request_memory_bytes") == 0);
      server.post(PATH, padded).ok();
    }
  }

  @Test
  void aConnectionTooManyIsToldSoButMayProbe() {
    try (TestServer server = new TestServer(settings -> settings.maxConnections = 2, CHURN);
        Client first = server.connect()) {
      first.post(PATH, ONE_ROW).ok();
      try (Client second = server.connect()) {
        second.post(PATH, ONE_ROW).ok();
        Received refusal = server.post(PATH, ONE_ROW);
        refusal.assertRefused(503, "2 connections");
        assertThat(refusal.headers()).containsEntry("connection", "close");
        server.get("/v2/health/live").ok();
        first.post(PATH, ONE_ROW).ok();
      }
      await("there is room again", () -> server.post(PATH, ONE_ROW).status() == 200);
    }
  }

  @Test
  void silentAndSlowClientsAreCutOff() throws IOException {
    // A 408 has one second to be written, which must not be spent on loading classes.
    try (TestServer patient = TestServer.of(CHURN)) {
      patient.post(PATH, "{").assertRefused(400, "JSON");
    }
    try (TestServer server =
        new TestServer(settings -> settings.timeout = Duration.ofSeconds(1), CHURN)) {
      try (Client silent = server.connect();
          Client stalled = server.connect()) {
        stalled.send(Client.head("POST", PATH, 100) + "{").receive().assertRefused(408, "in time");
        assertThat(silent.endsSilently()).isTrue();
      }
      try (Client slowBody = server.connect()) {
        slowBody.send(Client.head("POST", PATH, 100_000));
        for (int sent = 0; sent < 2000 && !slowBody.hasReply(); sent++) {
          trickle(slowBody);
        }
        slowBody.receive().assertRefused(408, "in time");
      }
      try (Client slowHeader = server.connect()) {
        slowHeader.send("POST /invocations HTTP/1.1\r\nPadding: ");
        assertThatThrownBy(
                () -> {
                  for (int sent = 0; sent < 2000; sent++) {
                    trickle(slowHeader);
                  }
                })
            .isInstanceOf(UncheckedIOException.class);
      }
    }
  }

  /// Often enough that the connection is never idle.
  private static void trickle(Client client) {
    client.send("x");
    LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
  }
}
