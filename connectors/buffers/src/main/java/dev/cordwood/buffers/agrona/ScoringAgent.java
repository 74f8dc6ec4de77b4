package dev.cordwood.buffers.agrona;

import static dev.cordwood.buffers.agrona.Messages.COUNT_AT;
import static dev.cordwood.buffers.agrona.Messages.HEADER_BYTES;
import static dev.cordwood.buffers.agrona.Messages.ID_AT;
import static dev.cordwood.buffers.agrona.Messages.REPLY;
import static dev.cordwood.buffers.agrona.Messages.ROW_COUNT_AT;
import static dev.cordwood.buffers.agrona.Messages.STATUS_AT;

import dev.cordwood.engine.LiveScorer;
import java.time.Duration;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.ControlledMessageHandler;
import org.agrona.concurrent.ControlledMessageHandler.Action;
import org.agrona.concurrent.ringbuffer.RingBuffer;

/// Drains requests from one ring buffer, scores those that are waiting as one batch, and answers
/// each, in order, on another. [ScoringClient] is the other end.
///
/// A request is taken only once room for its reply has been claimed, and is answered in the same
/// [#doWork]. So a full reply ring holds requests back, and stopping the agent loses none.
///
/// A producer that dies in the middle of an offer would block the ring for all. The agent skips its
/// request once that has held up others for five seconds, or the timeout that it is given.
public final class ScoringAgent implements Agent {
  private static final int DEFAULT_BATCH_ROWS = 512;

  /// Bounds the rows and the scores of a batch at a gigabyte each.
  private static final int MAX_BATCH_VALUES = 1 << 27;

  private final LiveScorer scorer;
  private final RingBuffer requests;
  private final RingBuffer replies;
  private final int maxBatchRows;
  private final int featureCount;
  private final int outputWidth;
  private final RequestCheck check;
  private final RingUnblocker unblocker;
  private final ControlledMessageHandler onRequest = this::take;

  // The batch. Rows are gathered, since the ring wipes each request that it has handed over.
  private final double[] rows;
  private final float[] scores;
  private final int[] replyOffsets;
  private final long[] replyIds;
  private int rowCount;
  private int replyCount;
  private int sentCount;

  /// With batches of up to 512 rows.
  public ScoringAgent(LiveScorer scorer, RingBuffer requests, RingBuffer replies) {
    this(scorer, requests, replies, DEFAULT_BATCH_ROWS);
  }

  /// The agent must be the only reader of `requests`. It closes neither the scorer nor the rings.
  ///
  /// @throws IllegalArgumentException if a ring cannot carry one row, or `maxBatchRows` is out of
  ///   range
  public ScoringAgent(
      LiveScorer scorer, RingBuffer requests, RingBuffer replies, int maxBatchRows) {
    this(scorer, requests, replies, maxBatchRows, RingUnblocker.DEFAULT_TIMEOUT);
  }

  /// `unblockTimeout` is how long an incomplete request may hold up others. A [ScoringClient] whose
  /// process the agent sees running gets as long as it takes to copy its rows. For any other
  /// producer the timeout must exceed its longest pause, as one that resumes corrupts the ring.
  ///
  /// @throws IllegalArgumentException also if the timeout is not positive
  public ScoringAgent(
      LiveScorer scorer,
      RingBuffer requests,
      RingBuffer replies,
      int maxBatchRows,
      Duration unblockTimeout) {
    this.scorer = scorer;
    this.requests = requests;
    this.replies = replies;
    this.maxBatchRows = maxBatchRows;
    this.featureCount = scorer.featureCount();
    this.outputWidth = scorer.outputWidth();
    int limit = MAX_BATCH_VALUES / Math.max(featureCount, outputWidth);
    if (maxBatchRows < 1 || maxBatchRows > limit) {
      throw new IllegalArgumentException(
          "maxBatchRows must be from 1 to " + limit + ", not " + maxBatchRows);
    }
    if (requests.equals(replies)) {
      throw new IllegalArgumentException("requests and replies need a ring each");
    }
    requireRoom(
        "request", requests, featureCount, scorer.needsDoubles() ? Double.BYTES : Float.BYTES);
    requireRoom("reply", replies, outputWidth, Float.BYTES);
    int replyRows = (replies.maxMsgLength() - HEADER_BYTES) / Float.BYTES / outputWidth;
    this.check =
        new RequestCheck(featureCount, scorer.needsDoubles(), Math.min(maxBatchRows, replyRows));
    this.rows = new double[maxBatchRows * featureCount];
    this.scores = new float[maxBatchRows * outputWidth];
    this.replyOffsets = new int[maxBatchRows];
    this.replyIds = new long[maxBatchRows];
    this.unblocker = new RingUnblocker(requests, unblockTimeout, System::nanoTime);
  }

  /// Answers one batch, and returns the number of requests in it. It never waits for more. A
  /// request with a row that a pipeline refuses is [RequestError#MALFORMED]. If the scorer throws
  /// for any other reason, the batch gets [RequestError#SCORER_FAILED] and the exception is passed
  /// on.
  @Override
  public int doWork() {
    rowCount = 0;
    replyCount = 0;
    sentCount = 0;
    int taken;
    try {
      taken = requests.controlledRead(onRequest, maxBatchRows);
      if (tryScore(rowCount)) {
        sendScores(replyCount);
      } else {
        answerSingly();
      }
    } catch (RuntimeException | Error failure) {
      while (sentCount < replyCount) {
        sendError(RequestError.SCORER_FAILED);
      }
      throw failure;
    }
    if (taken == 0) {
      unblocker.onIdle();
    }
    return taken;
  }

  @Override
  public String roleName() {
    return "cordwood-scoring-agent";
  }

  /// Aborting leaves the request in its ring for the next batch.
  private Action take(int type, DirectBuffer buffer, int offset, int length) {
    long id = length >= Long.BYTES ? buffer.getLong(offset + ID_AT) : Messages.NO_ID;
    RequestCheck.Problem problem = check.problemWith(type, buffer, offset, length);
    if (problem != null) {
      return refuse(id, problem) ? Action.CONTINUE : Action.ABORT;
    }
    int count = buffer.getInt(offset + ROW_COUNT_AT);
    int scoreCount = count * outputWidth;
    int reply =
        rowCount + count <= maxBatchRows
            ? claimReply(Messages.SCORED, scoreCount, scoreCount * Float.BYTES)
            : RingBuffer.INSUFFICIENT_CAPACITY;
    if (reply < 0) {
      return Action.ABORT;
    }
    replyIds[replyCount] = id;
    replyOffsets[replyCount++] = reply;
    gather(type, buffer, offset + HEADER_BYTES, count);
    return Action.CONTINUE;
  }

  private void gather(int type, DirectBuffer buffer, int offset, int count) {
    int first = rowCount * featureCount;
    for (int i = 0; i < count * featureCount; i++) {
      rows[first + i] =
          type == Messages.DOUBLE_REQUEST
              ? buffer.getDouble(offset + i * Double.BYTES)
              : buffer.getFloat(offset + i * Float.BYTES);
    }
    rowCount += count;
  }

  private boolean refuse(long id, RequestCheck.Problem problem) {
    int length = Math.min(problem.text().length(), replies.maxMsgLength() - HEADER_BYTES);
    int reply = claimReply(problem.error().code, length, length);
    if (reply < 0) {
      return false;
    }
    replies.buffer().putStringWithoutLengthAscii(reply + HEADER_BYTES, problem.text(), 0, length);
    Messages.commit(replies, reply, id);
    return true;
  }

  /// Returns the reply's offset, which is negative when the ring is full.
  private int claimReply(int status, int count, int bodyBytes) {
    int reply = Messages.claim(replies, REPLY, HEADER_BYTES + bodyBytes);
    if (reply >= 0) {
      replies.buffer().putInt(reply + STATUS_AT, status);
      replies.buffer().putInt(reply + COUNT_AT, count);
    }
    return reply;
  }

  /// Scores the first rows, unless the model refuses one of them.
  private boolean tryScore(int count) {
    try {
      if (count > 0) {
        scorer.predict(rows, count, scores);
      }
      return true;
    } catch (IllegalArgumentException refusedRow) {
      return false;
    }
  }

  /// Keeps one request's refused row from failing the others in its batch.
  private void answerSingly() {
    int firstRow = 0;
    while (sentCount < replyCount) {
      int count = replies.buffer().getInt(replyOffsets[sentCount] + COUNT_AT) / outputWidth;
      System.arraycopy(rows, firstRow * featureCount, rows, 0, count * featureCount);
      firstRow += count;
      if (tryScore(count)) {
        sendScores(1);
      } else {
        sendError(RequestError.MALFORMED);
      }
    }
  }

  /// Gives the next replies the scores from the first on.
  private void sendScores(int requestCount) {
    MutableDirectBuffer buffer = replies.buffer();
    int next = 0;
    for (int i = 0; i < requestCount; i++) {
      int reply = replyOffsets[sentCount];
      int count = buffer.getInt(reply + COUNT_AT);
      for (int score = 0; score < count; score++) {
        buffer.putFloat(reply + HEADER_BYTES + score * Float.BYTES, scores[next++]);
      }
      Messages.commit(replies, reply, replyIds[sentCount++]);
    }
  }

  /// The next reply was sized for its scores, so it has no room for a text.
  private void sendError(RequestError error) {
    int reply = replyOffsets[sentCount];
    replies.buffer().putInt(reply + STATUS_AT, error.code);
    replies.buffer().putInt(reply + COUNT_AT, 0);
    Messages.commit(replies, reply, replyIds[sentCount++]);
  }

  private static void requireRoom(String kind, RingBuffer ring, int values, int valueBytes) {
    long needed = HEADER_BYTES + (long) values * valueBytes;
    if (needed > ring.maxMsgLength()) {
      throw new IllegalArgumentException(
          "a %s for one row takes %d bytes, and its ring carries messages of up to %d"
              .formatted(kind, needed, ring.maxMsgLength()));
    }
  }
}
