package dev.cordwood.buffers.agrona;

import org.agrona.concurrent.ringbuffer.RingBuffer;

/// The offsets of requests and replies; `docs/scoring/buffers.md` explains them.
final class Messages {
  static final int FLOAT_REQUEST = 1;
  static final int DOUBLE_REQUEST = 2;
  static final int REPLY = 3;

  static final int ID_AT = 0;
  static final int HEADER_BYTES = 16;

  static final int ROW_COUNT_AT = 8;
  static final int FEATURE_COUNT_AT = 12;

  /// 0 for scores, or else a [RequestError]'s code.
  static final int STATUS_AT = 8;

  /// The number of scores, or of bytes in the error's text.
  static final int COUNT_AT = 12;

  static final int SCORED = 0;

  /// Stands for the id of a request that is too short to have one.
  static final long NO_ID = -1;

  private Messages() {}

  static int valueBytes(int requestType) {
    return requestType == DOUBLE_REQUEST ? Double.BYTES : Float.BYTES;
  }

  /// Claims a message and marks it as this process's. The offset is negative when the ring is full.
  /// The reader waits for as long as this process runs, so the caller must commit or abort.
  static int claim(RingBuffer ring, int type, int length) {
    long stamp = ProcessStamp.OWN;
    int message = ring.tryClaim(type, length);
    if (message >= 0) {
      ring.buffer().putLongRelease(message + ID_AT, stamp);
    }
    return message;
  }

  /// The id replaces the mark only now, when all else is written.
  static void commit(RingBuffer ring, int message, long id) {
    ring.buffer().putLongRelease(message + ID_AT, id);
    ring.commit(message);
  }
}
