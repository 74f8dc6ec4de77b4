package dev.cordwood.server.http;

import dev.cordwood.server.limits.RequestLimits;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.io.Connection;

/// Bounds the number of connections, and the time for which a slow client can hold one.
///
/// Jetty's own limit stops accepting, which leaves a client waiting without a word. So some
/// connections beyond ours are accepted, to be told 503. And Jetty's idle timeout starts again with
/// each byte, so [#sweep] closes a connection that trickles.
final class ConnectionGuard implements Connection.Listener {
  /// How many may be open only to be refused, or to be probed.
  static final int SURPLUS = 256;

  private static final long SURPLUS_NANOS = 2_000_000_000L;

  /// Lets a request that is late get its 408 first.
  private static final long GRACE_NANOS = 1_000_000_000L;

  /// When a connection was last seen to have started a request or a response.
  private static final class Progress {
    long messages;
    long since = System.nanoTime();
  }

  private final RequestLimits limits;
  private final Map<Connection, Progress> open = new ConcurrentHashMap<>();
  private final Set<Connection> surplus = ConcurrentHashMap.newKeySet();
  private final Set<Connection> waitingForUs = ConcurrentHashMap.newKeySet();
  private final AtomicInteger admitted = new AtomicInteger();

  ConnectionGuard(RequestLimits limits) {
    this.limits = limits;
  }

  @Override
  public void onOpened(Connection connection) {
    open.put(connection, new Progress());
    int limit = limits.connections();
    if (admitted.getAndUpdate(count -> Math.min(limit, count + 1)) == limit) {
      surplus.add(connection);
    }
  }

  @Override
  public void onClosed(Connection connection) {
    if (open.remove(connection) != null && !surplus.remove(connection)) {
      admitted.decrementAndGet();
    }
  }

  int count() {
    return admitted.get();
  }

  boolean isSurplus(Connection connection) {
    return !surplus.isEmpty() && surplus.contains(connection);
  }

  /// The time that the server takes is not the client's fault.
  void pause(Connection connection) {
    waitingForUs.add(connection);
  }

  void resume(Connection connection) {
    waitingForUs.remove(connection);
  }

  /// For one thread, to call a few times a second.
  void sweep() {
    long now = System.nanoTime();
    open.forEach(
        (connection, progress) -> {
          long messages = connection.getMessagesIn() + connection.getMessagesOut();
          long allowed =
              isSurplus(connection) ? SURPLUS_NANOS : limits.timeout().toNanos() + GRACE_NANOS;
          if (messages != progress.messages || waitingForUs.contains(connection)) {
            progress.messages = messages;
            progress.since = now;
          } else if (now - progress.since > allowed) {
            connection.getEndPoint().close();
          }
        });
  }
}
