package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/// One connection, on which a test may send any bytes in any pieces.
public final class Client implements AutoCloseable {
  private final Socket socket;
  private final InputStream in;

  public Client(int port) {
    try {
      this.socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(120_000);
      socket.setTcpNoDelay(true);
      this.in = new BufferedInputStream(socket.getInputStream());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static String head(String method, String path, long length, String... headers) {
    StringBuilder head =
        new StringBuilder(method + " " + path + " HTTP/1.1\r\nHost: localhost\r\n");
    for (String header : headers) {
      head.append(header).append("\r\n");
    }
    return head + (length < 0 ? "" : "Content-Length: " + length + "\r\n") + "\r\n";
  }

  public Received get(String path, String... headers) {
    return send(head("GET", path, -1, headers)).receive();
  }

  /// Single quotes stand for double ones.
  public Received post(String path, String json, String... headers) {
    return post(path, json.replace('\'', '"').getBytes(UTF_8), headers);
  }

  public Received post(String path, byte[] body, String... headers) {
    return send(head("POST", path, body.length, headers)).send(body).receive();
  }

  public Client send(String text) {
    return send(text.getBytes(UTF_8));
  }

  public Client send(byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
      return this;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public Received receive() {
    try {
      int status = Integer.parseInt(line().split(" ", 3)[1]);
      Map<String, String> headers = new TreeMap<>();
      for (String line = line(); !line.isEmpty(); line = line()) {
        String[] parts = line.split(": ", 2);
        headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
      }
      int length = Integer.parseInt(headers.getOrDefault("content-length", "0"));
      return new Received(status, headers, new String(in.readNBytes(length), ISO_8859_1));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /// Waits until the server closes the connection, and says whether it sent nothing before.
  public boolean endsSilently() throws IOException {
    try {
      return in.read() < 0;
    } catch (SocketException reset) {
      return true;
    }
  }

  public boolean hasReply() throws IOException {
    return in.available() > 0;
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next; (next = in.read()) != '\n'; line.append((char) next)) {
      if (next < 0) {
        throw new EOFException("the server closed the connection");
      }
    }
    return line.toString().strip();
  }
}
