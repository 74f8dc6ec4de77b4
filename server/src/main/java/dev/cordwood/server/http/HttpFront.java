package dev.cordwood.server.http;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.scoring.Catalog;
import dev.cordwood.server.scoring.ServedModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/// The listening socket and its threads. From [#listen] on it answers probes, and from [#open] on
/// everything.
public final class HttpFront {
  private static final int SPARE_THREADS = 8;
  private static final int ACCEPT_QUEUE = 1024;
  private static final int READ_BUFFER_BYTES = 32 << 10;
  private static final int SWEEP_MILLIS = 250;

  /// How long a stopping server must have had no request, as one may be on its way.
  private static final Duration QUIET = Duration.ofMillis(100);

  final Service service;

  private final Server jetty;
  private final ServerConnector connector;
  private final InetAddress host;
  private final String rehearsalToken = newSecret();
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("cordwood-connections").daemon().factory());

  public HttpFront(
      InetSocketAddress address,
      Catalog catalog,
      RequestLimits limits,
      @Nullable String token,
      String serverVersion,
      Consumer<String> log) {
    this.service = new Service(catalog, limits, log);
    this.host = address.getAddress();
    QueuedThreadPool threads = new QueuedThreadPool(limits.threads() + SPARE_THREADS, 1);
    threads.setName("cordwood-http");
    threads.setReservedThreads(0);
    this.jetty = new Server(threads);
    this.connector = new ServerConnector(jetty, 1, limits.threads(), http());
    connector.setHost(host.getHostAddress());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(ACCEPT_QUEUE);
    connector.setIdleTimeout(limits.timeout().toMillis());
    connector.setShutdownIdleTimeout(limits.timeout().toMillis());
    connector.addEventListener(service.connections);
    jetty.addConnector(connector);
    jetty.addBean(
        new NetworkConnectionLimit(limits.connections() + ConnectionGuard.SURPLUS, connector));
    // Or Jetty would take the handler for one that may block, and change threads for each request.
    jetty.setDynamic(false);
    jetty.setErrorHandler(HttpFront::refuseMalformed);
    jetty.setHandler(
        new RequestHandler(
            service,
            serverVersion,
            token == null ? null : new BearerToken(token),
            new BearerToken(rehearsalToken)));
  }

  /// Binds the address.
  ///
  /// @throws UncheckedIOException if it is taken, or not this machine's
  public void listen() {
    try {
      jetty.start();
    } catch (Exception failure) {
      Throwable cause = failure.getCause() == null ? failure : failure.getCause();
      throw new UncheckedIOException(
          "cannot listen on %s port %d: %s"
              .formatted(host.getHostAddress(), connector.getPort(), cause.getMessage()),
          new IOException(failure));
    }
    var unused =
        sweeper.scheduleWithFixedDelay(
            service.connections::sweep, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
  }

  public int port() {
    return connector.getLocalPort();
  }

  /// Rehearses for at most that long, and then admits clients.
  public void open(Duration rehearsal) {
    List<ServedModel> models = service.catalog.models();
    if (!models.isEmpty() && rehearsal.isPositive()) {
      InetAddress own = host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host;
      try {
        new WarmUpCalls(models.getFirst(), rehearsalToken)
            .run(new InetSocketAddress(own, port()), rehearsal);
      } catch (IOException | RequestFailure failure) {
        service.log.accept(
            "warning: the first requests will be slow, as warming up failed: " + failure);
      }
      models.getFirst().resetMetrics();
    }
    service.open();
  }

  /// Accepts no more connections, lets the calls in flight finish, and stops.
  public void stop() {
    service.beginStopping();
    var unused = connector.shutdown();
    // A call may take the timeout to arrive, and as long again to be answered.
    long end = System.nanoTime() + 2 * service.limits.timeout().toNanos();
    long begun = -1;
    while (jetty.isStarted()
        && (service.inFlight() > 0 || begun != service.begun.sum())
        && System.nanoTime() - end < 0) {
      begun = service.begun.sum();
      LockSupport.parkNanos(QUIET.toNanos());
    }
    sweeper.shutdownNow();
    service.close();
    try {
      jetty.stop();
    } catch (Exception failure) {
      service.log.accept("warning: the server did not stop cleanly: " + failure);
    }
  }

  private static HttpConnectionFactory http() {
    HttpConfiguration settings = new HttpConfiguration();
    settings.setSendServerVersion(false);
    settings.setRequestHeaderSize(RequestLimits.HEADER_BYTES);
    settings.setInputBufferSize(READ_BUFFER_BYTES);
    // Or a token in the wrong letter case would pass for one that the connection has sent before.
    settings.setHeaderCacheCaseSensitive(true);
    // A model's name may hold a percent sign or a backslash. No path is ever that of a file.
    settings.setUriCompliance(
        UriCompliance.DEFAULT.with(
            "model names",
            UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING,
            UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS));
    return new HttpConnectionFactory(settings);
  }

  /// Jetty would answer what is not HTTP with a page of HTML that quotes the request.
  private static boolean refuseMalformed(Request request, Response response, Callback callback) {
    String reason = HttpStatus.getMessage(response.getStatus());
    Reply reply =
        Reply.json(
            new Bytes(MemoryBudget.unlimited()), json -> json.writeStringProperty("error", reason));
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, Reply.JSON);
    response.write(true, reply.body().asBuffer(), callback);
    return true;
  }

  private static String newSecret() {
    byte[] secret = new byte[16];
    new SecureRandom().nextBytes(secret);
    return HexFormat.of().formatHex(secret);
  }
}
