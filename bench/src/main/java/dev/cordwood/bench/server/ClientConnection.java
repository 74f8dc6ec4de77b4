package dev.cordwood.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/// One keep-alive connection with one request at a time. It knows just enough HTTP to find the end
/// of a reply that has a `Content-Length`.
final class ClientConnection implements AutoCloseable {
  private static final int MAX_REPLY_BYTES = 1 << 17;
  private static final int END_OF_HEAD = 0x0D0A0D0A;
  private static final byte[] LENGTH = "\ncontent-length: ".getBytes(ISO_8859_1);
  private static final int STATUS_START = "HTTP/1.1 ".length();

  /// Which request is in flight, and when it was due.
  int request;

  long dueNanos;

  private final SocketChannel channel;
  private final ByteBuffer reply = ByteBuffer.allocateDirect(MAX_REPLY_BYTES);
  private int bodyStart;

  ClientConnection(InetSocketAddress server, Selector selector) throws IOException {
    this.channel = SocketChannel.open(server);
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    channel.register(selector, SelectionKey.OP_READ, this);
  }

  void send(ByteBuffer bytes) throws IOException {
    reply.clear();
    bytes.rewind();
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  /// Reads what has come, and says whether the reply is whole.
  boolean receive() throws IOException {
    if (channel.read(reply) < 0 || !reply.hasRemaining()) {
      throw new EOFException("the server closed the connection, or its reply is too long");
    }
    int bodyLength = 0;
    for (int at = 0; at + Integer.BYTES <= reply.position(); at++) {
      if (reply.get(at) == '\r') {
        if (reply.getInt(at) == END_OF_HEAD) {
          bodyStart = at + Integer.BYTES;
          return reply.position() >= bodyStart + bodyLength;
        }
        if (isLengthAt(at + 1)) {
          bodyLength = numberAt(at + 1 + LENGTH.length);
        }
      }
    }
    return false;
  }

  int status() {
    return numberAt(STATUS_START);
  }

  String body() {
    byte[] body = new byte[reply.position() - bodyStart];
    reply.get(bodyStart, body);
    return new String(body, ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private boolean isLengthAt(int start) {
    int matched = 0;
    while (matched < LENGTH.length
        && start + matched < reply.position()
        && Character.toLowerCase(reply.get(start + matched)) == LENGTH[matched]) {
      matched++;
    }
    return matched == LENGTH.length;
  }

  private int numberAt(int start) {
    int number = 0;
    for (int at = start; at < reply.position() && Character.isDigit(reply.get(at)); at++) {
      number = number * 10 + reply.get(at) - '0';
    }
    return number;
  }
}
