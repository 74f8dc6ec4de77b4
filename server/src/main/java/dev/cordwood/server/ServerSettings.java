package dev.cordwood.server;

import dev.cordwood.server.limits.RequestLimits;
import java.net.InetAddress;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The settings of a [ModelServer], each at its default. They are read once, when it is made.
public final class ServerSettings {
  private static final int HEAP_SHARE = 4;
  private static final long MAX_DEFAULT_MEMORY = 1L << 30;

  public InetAddress host = InetAddress.getLoopbackAddress();

  /// 0 is any free one.
  public int port;

  /// What clients must send as a bearer token, if anything.
  public @Nullable String token;

  public int maxBodyBytes = 16 << 20;
  public int maxRows = 100_000;
  public int maxConnections = 1024;
  public Duration timeout = Duration.ofSeconds(30);

  /// For all requests in flight.
  public long maxMemoryBytes =
      Math.min(MAX_DEFAULT_MEMORY, Runtime.getRuntime().maxMemory() / HEAP_SHARE);

  public int threads = Runtime.getRuntime().availableProcessors();

  /// How often the models' files are looked at.
  public Duration pollInterval = Duration.ofMillis(250);

  /// Whether a new version of a model may add, drop or reorder features.
  public boolean allowsNewFeatures;

  /// Whether a model, and at the start the server, gets its code compiled before it takes calls.
  public boolean warmsUp = true;

  /// What `/v2` reports.
  public String version = "";

  /// Takes a line for each change of a model, and each warning. It may hold text from files.
  public Consumer<String> log = unused -> {};

  RequestLimits limits() {
    return new RequestLimits(
        maxBodyBytes, maxRows, maxConnections, timeout, maxMemoryBytes, threads);
  }
}
