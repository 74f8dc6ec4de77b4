package dev.cordwood.bench.server;

import static dev.cordwood.bench.support.MarkdownTable.number;

import dev.cordwood.bench.server.Requests.Form;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/// Loads several servers in turns, with calls of one size.
final class LoadComparison {
  private static final int DIFFERENT_REQUESTS = 64;

  private final class Contender {
    final String title;
    final ServerProcess server;
    final List<ByteBuffer> requests;
    final List<Double> rates = new ArrayList<>();
    final List<Double> processorMicros = new ArrayList<>();
    long lost;

    Contender(String title, ServerProcess server, Form form) {
      this.title = title + ", " + form.title;
      this.server = server;
      this.requests = source.many(form, DIFFERENT_REQUESTS, rows);
    }

    LoadGenerator.Result load(double rate, Duration time) throws IOException {
      LoadGenerator.Result result = LoadGenerator.run(server.address, requests, rate, time, null);
      lost += result.lost();
      return result;
    }
  }

  private final Requests source;
  private final int rows;
  private final List<Contender> contenders = new ArrayList<>();

  LoadComparison(Requests source, int rows) {
    this.source = source;
    this.rows = rows;
  }

  /// The first is the one that the others are compared with.
  void add(String title, ServerProcess server, Form form) {
    contenders.add(new Contender(title, server, form));
  }

  /// Gives each `rounds` turns at its highest rate, after its warm-up, and then as long again at
  /// `fixedRate`.
  String run(Duration warmUp, Duration turn, int rounds, int fixedRate) throws IOException {
    for (Contender each : contenders) {
      each.load(LoadGenerator.SATURATE, warmUp);
    }
    for (int round = 0; round < rounds; round++) {
      for (Contender each : contenders) {
        Duration before = each.server.processorTime();
        LoadGenerator.Result result = each.load(LoadGenerator.SATURATE, turn);

        each.rates.add(result.answered() / result.seconds());
        each.processorMicros.add(
            each.server.processorTime().minus(before).toNanos() / 1e3 / result.answered());
      }
    }
    MarkdownTable table =
        new MarkdownTable(
            "Rows: " + rows,
            "Requests/s:",
            "Of the first:",
            "CPU µs a request:",
            "p50 µs at " + fixedRate + "/s:",
            "p99:",
            "p99.9:",
            "Lost:");
    for (Contender each : contenders) {
      LoadGenerator.Result steady = each.load(fixedRate, turn.multipliedBy(rounds));
      double rate = Forks.median(each.rates);
      table.add(
          each.title,
          number("%,.0f", rate),
          number("%.1f%%", 100 * rate / Forks.median(contenders.getFirst().rates)),
          number("%,.1f", Forks.median(each.processorMicros)),
          number("%,.0f", steady.micros(0.5)),
          number("%,.0f", steady.micros(0.99)),
          number("%,.0f", steady.micros(0.999)),
          "" + each.lost);
    }
    return table.toString();
  }
}
