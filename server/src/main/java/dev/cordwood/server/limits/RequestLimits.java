package dev.cordwood.server.limits;

import java.time.Duration;

/// The bounds on what clients may ask of the server.
///
/// @param bodyBytes of one request, both as sent and decompressed
/// @param rows of one request
/// @param connections that are served at once
/// @param timeout for each of these: silence on a connection, sending a request, waiting for the
///   answer, and reading it
/// @param memoryBytes for all requests in flight
/// @param threads that read connections, and as many again that score large requests
public record RequestLimits(
    int bodyBytes, int rows, int connections, Duration timeout, long memoryBytes, int threads) {
  public static final int HEADER_BYTES = 8192;
  public static final int NESTING = 16;
  public static final int COLUMNS = 1 << 20;
  public static final int NAME_CHARS = 1024;
  public static final int TEXT_CHARS = 1 << 16;
  public static final int RESULT_VALUES = 1 << 22;

  /// Refuses the request if there are too many.
  public void checkRows(long count) {
    if (count > rows) {
      throw new RequestFailure(
          ReplyStatus.TOO_LARGE, "a request may have at most " + rows + " rows");
    }
  }

  /// Refuses the request if there are too many.
  public void checkBodyBytes(long count) {
    if (count > bodyBytes) {
      throw new RequestFailure(
          ReplyStatus.TOO_LARGE, "a request's body may have at most " + bodyBytes + " bytes");
    }
  }

  /// Refuses the request if there are too many.
  public static void checkColumns(long count) {
    if (count > COLUMNS) {
      throw new RequestFailure(
          ReplyStatus.TOO_LARGE, "a request may have at most " + COLUMNS + " columns");
    }
  }
}
