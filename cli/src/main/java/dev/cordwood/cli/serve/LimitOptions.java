package dev.cordwood.cli.serve;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.MemorySize;
import dev.cordwood.cli.common.TimeSpan;
import dev.cordwood.server.ServerSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that bound what clients may ask of the server.
@HelpSection("Limits")
final class LimitOptions {
  private static final long MAX_BODY_BYTES = 1 << 30;
  private static final int MAX_COUNT = 1_000_000_000;

  @Option(
      names = "--max-body",
      paramLabel = "SIZE",
      description = "Of a request, also once decompressed. Default: 16m.")
  private @Nullable String body;

  @Option(names = "--max-rows", paramLabel = "N", description = "Of a request. Default: 100000.")
  private @Nullable Integer rows;

  @Option(
      names = "--max-connections",
      paramLabel = "N",
      description = "That are open at once. Default: 1024.")
  private @Nullable Integer connections;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description = "For all requests in flight. Default: a quarter of the heap, and at most 1g.")
  private @Nullable String memory;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "For an idle connection, a slow client, and a slow answer. Default: 30s.")
  private @Nullable String timeout;

  void applyTo(ServerSettings settings) {
    ifGiven(body, size -> settings.maxBodyBytes = bodyBytes(size));
    ifGiven(rows, count -> settings.maxRows = within("--max-rows", count));
    ifGiven(connections, count -> settings.maxConnections = within("--max-connections", count));
    ifGiven(memory, size -> settings.maxMemoryBytes = MemorySize.parse(size));
    ifGiven(timeout, time -> settings.timeout = timeoutOf(time));
  }

  private static Duration timeoutOf(String time) {
    Duration timeout = TimeSpan.parse("--timeout", time);
    if (timeout.toSeconds() < 1 || timeout.compareTo(Duration.ofDays(1)) > 0) {
      throw Failure.wrongCall("--timeout must be from 1s to 24h, not " + time);
    }
    return timeout;
  }

  private static int bodyBytes(String size) {
    long bytes = MemorySize.parse("--max-body", size);
    if (bytes < 1 || bytes > MAX_BODY_BYTES) {
      throw Failure.wrongCall("--max-body must be from 1k to 1g, not " + size);
    }
    return (int) bytes;
  }

  private static int within(String option, int value) {
    if (value < 1 || value > MAX_COUNT) {
      throw Failure.wrongCall(
          "%s must be from 1 to %d, not %d".formatted(option, MAX_COUNT, value));
    }
    return value;
  }
}
