package dev.cordwood.server;

import dev.cordwood.engine.LiveScorer;
import dev.cordwood.server.http.HttpFront;
import dev.cordwood.server.scoring.Catalog;
import dev.cordwood.server.scoring.ServedModel;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/// Serves models over HTTP. It listens as soon as it is made, so that a liveness probe gets its
/// answer while the models load, and is ready once [#serve] returns.
public final class ModelServer implements AutoCloseable {
  private static final Duration REHEARSAL = Duration.ofSeconds(1);

  private final Catalog catalog;
  private final HttpFront front;
  private final LiveScorer.Builder scorers;
  private final Duration pollInterval;
  private final Duration rehearsal;
  private final String address;

  /// @throws java.io.UncheckedIOException if it cannot listen
  public ModelServer(ServerSettings settings) {
    boolean warmsUp = settings.warmsUp;
    this.catalog = new Catalog(settings.log);
    // Each request is coded for the version that answers it, so new codes do no harm.
    this.scorers =
        LiveScorer.builder()
            .allowNewCodes(true)
            .allowNewFeatures(settings.allowsNewFeatures)
            .scorer(scorer -> scorer.warmUp(warmsUp));
    this.pollInterval = settings.pollInterval;
    this.rehearsal = warmsUp ? REHEARSAL : Duration.ZERO;
    this.front =
        new HttpFront(
            new InetSocketAddress(settings.host, settings.port),
            catalog,
            settings.limits(),
            settings.token,
            settings.version,
            settings.log);
    try {
      front.listen();
    } catch (RuntimeException failure) {
      front.stop();
      throw failure;
    }
    String host = settings.host.getHostAddress();
    this.address =
        "http://%s:%s"
            .formatted(
                settings.host instanceof Inet6Address ? "[" + host + "]" : host, front.port());
  }

  /// Such as `http://127.0.0.1:8080`.
  public String address() {
    return address;
  }

  /// Loads and warms the models in these files and folders, and from then on follows their changes.
  ///
  /// @return the names of those that it found
  /// @throws dev.cordwood.engine.ModelException if a file that was named is no model
  public List<String> serve(List<Path> paths) {
    catalog.load(scorers, paths, pollInterval);
    front.open(rehearsal);
    return catalog.models().stream().map(ServedModel::name).toList();
  }

  /// Finishes the calls in flight, and then frees the models.
  @Override
  public void close() {
    front.stop();
    catalog.close();
  }
}
