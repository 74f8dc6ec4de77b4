package dev.cordwood.buffers.agrona;

import static dev.cordwood.buffers.agrona.Messages.COUNT_AT;
import static dev.cordwood.buffers.agrona.Messages.FEATURE_COUNT_AT;
import static dev.cordwood.buffers.agrona.Messages.HEADER_BYTES;
import static dev.cordwood.buffers.agrona.Messages.ID_AT;
import static dev.cordwood.buffers.agrona.Messages.ROW_COUNT_AT;
import static dev.cordwood.buffers.agrona.Messages.STATUS_AT;

import dev.cordwood.buffers.internal.BufferLayout;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.RingBuffer;

/// Sends requests to a [ScoringAgent] and reads its replies, without allocating.
///
/// Several threads may offer at once if the request ring is many-to-one. Only one may poll.
public final class ScoringClient {
  private final RingBuffer requests;
  private final RingBuffer replies;
  private final int featureCount;
  private final ReplyHandler handler;
  private final RingUnblocker unblocker;
  private final MessageHandler onReply = this::deliver;

  /// For rows of `featureCount` values, whose replies [#poll] gives to `handler`.
  public ScoringClient(
      RingBuffer requests, RingBuffer replies, int featureCount, ReplyHandler handler) {
    this.requests = requests;
    this.replies = replies;
    this.featureCount = BufferLayout.requireFeatures(featureCount);
    this.handler = handler;
    this.unblocker = new RingUnblocker(replies, RingUnblocker.DEFAULT_TIMEOUT, System::nanoTime);
  }

  /// Sends the first `rowCount` rows under an id of the caller's choice. Returns false, having sent
  /// nothing, when the ring is full: poll, and offer again.
  ///
  /// @throws IllegalArgumentException if the array is too short, or no message can hold the rows
  public boolean offer(long id, float[] rows, int rowCount) {
    int request = claim(Messages.FLOAT_REQUEST, rows.length, rowCount);
    if (request < 0) {
      return false;
    }
    try {
      writeShape(request, rowCount);
      for (int i = 0; i < rowCount * featureCount; i++) {
        requests.buffer().putFloat(request + HEADER_BYTES + i * Float.BYTES, rows[i]);
      }
    } catch (RuntimeException | Error failure) {
      requests.abort(request);
      throw failure;
    }
    Messages.commit(requests, request, id);
    return true;
  }

  /// As [#offer(long, float\[\], int)], for doubles.
  public boolean offer(long id, double[] rows, int rowCount) {
    int request = claim(Messages.DOUBLE_REQUEST, rows.length, rowCount);
    if (request < 0) {
      return false;
    }
    try {
      writeShape(request, rowCount);
      for (int i = 0; i < rowCount * featureCount; i++) {
        requests.buffer().putDouble(request + HEADER_BYTES + i * Double.BYTES, rows[i]);
      }
    } catch (RuntimeException | Error failure) {
      requests.abort(request);
      throw failure;
    }
    Messages.commit(requests, request, id);
    return true;
  }

  /// Gives waiting replies to the handler, and returns their number. Replies that a dead agent left
  /// incomplete are skipped, once they have held up its successor's for five seconds.
  ///
  /// @throws IllegalStateException on a message that is no reply, which is then skipped
  public int poll() {
    int count = replies.read(onReply);
    if (count == 0) {
      unblocker.onIdle();
    }
    return count;
  }

  /// Returns the request's offset, which is negative when the ring is full.
  private int claim(int type, int valuesGiven, int rowCount) {
    long values = (long) rowCount * featureCount;
    if (rowCount < 0 || values > valuesGiven) {
      throw new IllegalArgumentException(
          "%d values do not hold %d rows of %d".formatted(valuesGiven, rowCount, featureCount));
    }
    long length = HEADER_BYTES + values * Messages.valueBytes(type);
    if (length > requests.maxMsgLength()) {
      throw new IllegalArgumentException(
          "%d rows take %d bytes, and the ring carries messages of up to %d"
              .formatted(rowCount, length, requests.maxMsgLength()));
    }
    return Messages.claim(requests, type, (int) length);
  }

  private void writeShape(int request, int rowCount) {
    requests.buffer().putInt(request + ROW_COUNT_AT, rowCount);
    requests.buffer().putInt(request + FEATURE_COUNT_AT, featureCount);
  }

  private void deliver(int type, DirectBuffer buffer, int offset, int length) {
    if (type != Messages.REPLY || length < HEADER_BYTES) {
      throw new IllegalStateException(
          "a message of type %d and %d bytes is no reply".formatted(type, length));
    }
    long id = buffer.getLong(offset + ID_AT);
    int status = buffer.getInt(offset + STATUS_AT);
    int count = buffer.getInt(offset + COUNT_AT);
    int body = offset + HEADER_BYTES;
    long bodyBytes = (long) count * (status == Messages.SCORED ? Float.BYTES : 1);
    if (count < 0 || bodyBytes > length - HEADER_BYTES) {
      throw new IllegalStateException(
          "a message of %d bytes with the count %d is no reply".formatted(length, count));
    }
    if (status == Messages.SCORED) {
      handler.onScores(id, buffer, body, count);
    } else {
      handler.onError(id, RequestError.of(status), buffer.getStringWithoutLengthAscii(body, count));
    }
  }
}
