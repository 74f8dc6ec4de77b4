package dev.cordwood.cli.serve;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.MemorySize;
import dev.cordwood.server.ServerSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that bound what clients may ask of the server.
final class LimitOptions {
  private static final long MAX_BODY_BYTES = 1 << 30;
  private static final int MAX_COUNT = 1_000_000_000;
  private static final int MAX_SECONDS = 86_400;

  @Option(
      names = "--max-body",
      paramLabel = "SIZE",
      description = "Of a request, also once decompressed. Default: 16m.")
  private @Nullable String body;

  @Option(names = "--max-rows", paramLabel = "N", description = "Of a request. Default: 100000.")
  private @Nullable Integer rows;

  @Option(names = "--max-connections", paramLabel = "N", description = "Default: 1024.")
  private @Nullable Integer connections;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description = "For all requests in flight. Default: a quarter of the heap, and at most 1g.")
  private @Nullable String memory;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "For an idle connection, a slow client, and a slow answer. Default: 30.")
  private @Nullable Integer seconds;

  void applyTo(ServerSettings settings) {
    ifGiven(body, size -> settings.maxBodyBytes = bodyBytes(size));
    ifGiven(rows, count -> settings.maxRows = within("--max-rows", count, MAX_COUNT));
    ifGiven(
        connections,
        count -> settings.maxConnections = within("--max-connections", count, MAX_COUNT));
    ifGiven(memory, size -> settings.maxMemoryBytes = MemorySize.parse(size));
    ifGiven(
        seconds,
        count -> settings.timeout = Duration.ofSeconds(within("--timeout", count, MAX_SECONDS)));
  }

  private static int bodyBytes(String size) {
    long bytes = MemorySize.parse("--max-body", size);
    if (bytes < 1 || bytes > MAX_BODY_BYTES) {
      throw Failure.wrongCall("--max-body must be from 1k to 1g, not " + size);
    }
    return (int) bytes;
  }

  private static int within(String option, int value, int highest) {
    if (value < 1 || value > highest) {
      throw Failure.wrongCall("%s must be from 1 to %d, not %d".formatted(option, highest, value));
    }
    return value;
  }
}
