package dev.cordwood.bench.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// An open-loop load generator on one thread. Request `i` is due at `i / rate` whatever the server
/// does, and its latency counts from then. So a stall is charged to every request that it delays,
/// which a client that waits for each reply would leave out (coordinated omission).
final class LoadGenerator implements AutoCloseable {
  /// As a rate: send on each connection as soon as it is free, to find the most that is served.
  static final double SATURATE = Double.POSITIVE_INFINITY;

  private static final int CONNECTIONS = 32;
  private static final long MILLISECOND = 1_000_000;

  /// A sleep overshoots by about this much.
  private static final long TIMER_SLACK_NANOS = 70_000;

  private static final long PATIENCE_NANOS = 30_000 * MILLISECOND;

  /// One run.
  ///
  /// @param lost the requests that got no reply, or one other than 200
  /// @param latencies ascending, in nanoseconds; none when saturating
  @SuppressWarnings("ArrayRecordComponent")
  record Result(long answered, long lost, double seconds, long[] latencies) {
    double micros(double quantile) {
      return latencies.length == 0
          ? Double.NaN
          : latencies[(int) Math.ceil(quantile * latencies.length) - 1] / 1e3;
    }
  }

  private final InetSocketAddress server;
  private final List<ByteBuffer> requests;
  private final Selector selector = Selector.open();
  private final Deque<ClientConnection> idle = new ArrayDeque<>();
  private final LongStream.Builder latencies = LongStream.builder();
  private final double rate;
  private final @Nullable ObjIntConsumer<String> check;
  private long sent;
  private long answered;
  private long lost;

  private LoadGenerator(
      InetSocketAddress server,
      List<ByteBuffer> requests,
      double rate,
      @Nullable ObjIntConsumer<String> check)
      throws IOException {
    this.server = server;
    this.requests = requests;
    this.rate = rate;
    this.check = check;
  }

  /// Sends the requests in turn. `check` gets each reply's body, and its request's index.
  static Result run(
      InetSocketAddress server,
      List<ByteBuffer> requests,
      double rate,
      Duration time,
      @Nullable ObjIntConsumer<String> check)
      throws IOException {
    try (LoadGenerator generator = new LoadGenerator(server, requests, rate, check)) {
      return generator.runFor(time.toNanos());
    }
  }

  @Override
  public void close() throws IOException {
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
  }

  private Result runFor(long nanos) throws IOException {
    while (idle.size() < CONNECTIONS) {
      idle.add(new ClientConnection(server, selector));
    }
    long planned = (long) (rate * nanos / 1e9);
    long start = System.nanoTime();
    for (long elapsed = 0; elapsed < nanos + PATIENCE_NANOS; elapsed = System.nanoTime() - start) {
      boolean isSending = rate == SATURATE ? elapsed < nanos : sent < planned;
      long due = (long) (sent * 1e9 / rate);
      if (!isSending && sent == answered + lost) {
        break;
      } else if (rate == SATURATE && (!isSending || idle.isEmpty())) {
        // Waking a sleeping generator would cost the server as much as scoring a row.
        selector.selectNow(this::receive);
      } else if (!isSending || idle.isEmpty()) {
        selector.select(this::receive, 10);
      } else if (due <= elapsed) {
        send(idle.removeFirst(), start + due);
      } else {
        await(due - elapsed);
      }
    }
    long[] sorted = latencies.build().toArray();
    Arrays.sort(sorted);
    long unanswered = (rate == SATURATE ? sent : planned) - answered;
    return new Result(answered, unanswered, (System.nanoTime() - start) / 1e9, sorted);
  }

  /// A selector waits whole milliseconds, so with less time than that it is polled.
  @SuppressWarnings("ThreadPriorityCheck") // The server may need this processor to answer.
  private void await(long nanos) throws IOException {
    if (idle.size() == CONNECTIONS && nanos > TIMER_SLACK_NANOS) {
      LockSupport.parkNanos(nanos - TIMER_SLACK_NANOS);
    } else if (nanos > MILLISECOND + TIMER_SLACK_NANOS) {
      selector.select(this::receive, (nanos - TIMER_SLACK_NANOS) / MILLISECOND);
    } else if (selector.selectNow(this::receive) == 0) {
      Thread.yield();
    }
  }

  private void send(ClientConnection connection, long dueNanos) {
    connection.request = (int) (sent++ % requests.size());
    connection.dueNanos = dueNanos;
    try {
      connection.send(requests.get(connection.request));
    } catch (IOException failure) {
      replace(connection);
    }
  }

  private void receive(SelectionKey key) {
    ClientConnection connection = (ClientConnection) key.attachment();
    try {
      if (!connection.receive()) {
        return;
      }
    } catch (IOException failure) {
      replace(connection);
      return;
    }
    idle.addLast(connection);
    if (connection.status() != 200) {
      lost++;
      return;
    }
    answered++;
    if (rate != SATURATE) {
      latencies.add(System.nanoTime() - connection.dueNanos);
    }
    if (check != null) {
      check.accept(connection.body(), connection.request);
    }
  }

  private void replace(ClientConnection broken) {
    if (!idle.remove(broken)) {
      lost++;
    }
    try (broken) {
      idle.addLast(new ClientConnection(server, selector));
    } catch (IOException failure) {
      throw new UncheckedIOException("the server has gone", failure);
    }
  }
}
