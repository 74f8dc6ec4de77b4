package dev.cordwood.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Main;
import dev.cordwood.cli.Run;
import dev.cordwood.testkit.ChildJvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class ServeCommandTest {
  private static final Path MODEL = Path.of("../examples/churn.json");
  private static final Path ROWS = Path.of("../examples/customers.csv");

  @TempDir Path folder;

  @Test
  void answersAsScoreDoesAndFinishesTheCallInFlightOnSigterm() throws Exception {
    Path token = Files.writeString(folder.resolve("token"), "sesame\n");
    List<String> options = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    Process server =
        ChildJvm.of(options, Main.class, "serve", MODEL, "--port", 0, "--token-file", token)
            .start();
    try (BufferedReader log = server.errorReader(UTF_8)) {
      String address =
          log.lines().filter(line -> line.startsWith("http")).findFirst().orElseThrow();
      assertThat(address).matches("http://127\\.0\\.0\\.1:\\d+");
      int port = URI.create(address).getPort();
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        BufferedReader reply =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        String head =
            String.join(
                "\r\n",
                "POST /invocations HTTP/1.1",
                "Host: localhost",
                "Authorization: Bearer sesame",
                "Content-Type: text/csv",
                "Accept: text/csv",
                "Expect: 100-continue",
                "Content-Length: " + Files.size(ROWS),
                "\r\n");
        socket.getOutputStream().write(head.getBytes(UTF_8));
        assertThat(reply.readLine()).contains("100 Continue");

        assertThat(server.toHandle().destroy()).isTrue();
        while (accepts(port)) {
          Thread.sleep(20);
        }
        assertThat(server.waitFor(500, TimeUnit.MILLISECONDS))
            .as("it waits for the call")
            .isFalse();
        Files.copy(ROWS, socket.getOutputStream());
        List<String> scores = Run.of("score", MODEL, ROWS).lines();
        assertThat(reply.lines().toList())
            .contains("HTTP/1.1 200 OK")
            .containsSequence(scores.subList(1, scores.size()));
      }
      assertThat(server.waitFor()).isEqualTo(143);
    } finally {
      server.destroyForcibly();
    }
  }

  private static boolean accepts(int port) {
    try (Socket unused = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({"--port, 70000", "--max-rows, 0", "--max-body, 2g", "--max-body, 5", "--timeout, 0"})
  void aLimitOutOfRangeIsAWrongCall(String option, String value) {
    Run.of("serve", MODEL, option, value).assertFailed(2, option, value);
  }

  @Test
  void whatCannotStartSaysWhy() throws IOException {
    Run.of("serve", ROWS, "--port", 0).assertFailed(1, "customers.csv");
    Run.of("serve", folder.resolve("absent.json"), "--port", 0).assertFailed(1, "absent.json");
    Path empty = Files.writeString(folder.resolve("token"), "\n");
    Run.of("serve", MODEL, "--port", 0, "--token-file", empty).assertFailed(1, "one token");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run.of("serve", MODEL, "--port", taken.getLocalPort())
          .assertFailed(1, "cannot listen", "" + taken.getLocalPort());
    }
  }
}
