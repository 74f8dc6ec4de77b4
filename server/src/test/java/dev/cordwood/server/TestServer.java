package dev.cordwood.server;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/// A server on a free port of the loopback address, without the warm-up.
public final class TestServer implements AutoCloseable {
  /// Takes months, monthly_fee, support_calls and usage_gb.
  public static final Path CHURN = Path.of("../examples/churn.json");

  /// Takes plan, which has labels, months and support_calls.
  public static final Path CANCELLATION = Path.of("../examples/cancellation.json");

  public static final String ONE_ROW = "{'instances': [[15, 63.29, 4, null]]}";

  final List<String> log = new CopyOnWriteArrayList<>();
  final ModelServer server;

  /// Without models it is left listening, but not ready.
  TestServer(Consumer<ServerSettings> changes, Path... models) {
    ServerSettings settings = new ServerSettings();
    settings.warmsUp = false;
    settings.threads = 2;
    settings.timeout = Duration.ofMinutes(2);
    settings.pollInterval = Duration.ofMillis(20);
    settings.log = log::add;
    changes.accept(settings);
    this.server = new ModelServer(settings);
    if (models.length > 0) {
      server.serve(List.of(models));
    }
  }

  static TestServer of(Path... models) {
    return new TestServer(unused -> {}, models);
  }

  /// What the library gives for the same rows.
  static float[] library(Path model, Output output, Consumer<NamedRows> fill) {
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).output(output).build()) {
      NamedRows rows = forest.newRows();
      fill.accept(rows);
      float[] results = new float[rows.rowCount() * scorer.outputWidth()];
      scorer.predict(rows, results);
      return results;
    }
  }

  public static void await(String what, BooleanSupplier condition) {
    long end = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - end > 0) {
        throw new AssertionError("still waiting until " + what);
      }
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  Client connect() {
    return new Client(URI.create(server.address()).getPort());
  }

  Received get(String path, String... headers) {
    try (Client client = connect()) {
      return client.get(path, headers);
    }
  }

  Received post(String path, String body, String... headers) {
    try (Client client = connect()) {
      return client.post(path, body, headers);
    }
  }

  Received post(String path, byte[] body, String... headers) {
    try (Client client = connect()) {
      return client.post(path, body, headers);
    }
  }

  /// NaN if there is no such time series.
  double metric(String series) {
    String start = "cordwood_" + series.replace('\'', '"') + " ";
    return get("/metrics")
        .ok()
        .text()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findFirst()
        .orElse(Double.NaN);
  }

  @Override
  public void close() {
    server.close();
  }
}
