package dev.cordwood.buffers.agrona;

import static org.agrona.concurrent.ringbuffer.RecordDescriptor.ALIGNMENT;
import static org.agrona.concurrent.ringbuffer.RecordDescriptor.HEADER_LENGTH;
import static org.agrona.concurrent.ringbuffer.RecordDescriptor.encodedMsgOffset;
import static org.agrona.concurrent.ringbuffer.RecordDescriptor.lengthOffset;
import static org.agrona.concurrent.ringbuffer.RecordDescriptor.typeOffset;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.BitUtil;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;

/// Lets the reader of a ring pass a message whose writer died before it was complete.
///
/// A writer claims space, fills it and commits it, and the reader stops at a claim that is not
/// committed. Giving such a claim up is safe only if its writer never writes again. So it is kept
/// unless it holds up other messages, has done so for the timeout, and has no [ProcessStamp] of a
/// running process.
final class RingUnblocker {
  static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(5);

  /// Reading the writers' position slows them, so an idle reader does it seldom.
  private static final int LOOKS_PER_TIMEOUT = 100;

  private final RingBuffer ring;
  private final AtomicBuffer buffer;
  private final long timeoutNanos;
  private final NanoClock clock;

  private long lastLook;

  /// Every claim before this position is at least `watchedNanos` old.
  private long watchedUpTo = -1;

  private long watchedNanos;

  RingUnblocker(RingBuffer ring, Duration timeout, NanoClock clock) {
    if (!timeout.isPositive()) {
      throw new IllegalArgumentException("unblockTimeout must be positive, not " + timeout);
    }
    this.ring = ring;
    this.buffer = ring.buffer();
    this.timeoutNanos = TimeUnit.NANOSECONDS.convert(timeout);
    this.clock = clock;
    this.lastLook = clock.nanoTime();
  }

  /// For the reader to call whenever a read gave it nothing.
  void onIdle() {
    long now = clock.nanoTime();
    long elapsed = now - lastLook;
    if (elapsed < timeoutNanos / LOOKS_PER_TIMEOUT) {
      return;
    }
    long head = ring.consumerPosition();
    long tail = ring.producerPosition();
    int index = (int) head & (ring.capacity() - 1);
    // A claim has its length negated, or 0 before even that is written.
    int claimed = -buffer.getIntVolatile(lengthOffset(index));
    boolean holdsOthersUp = claimed >= 0 && head + BitUtil.align(claimed, ALIGNMENT) < tail;
    if (!holdsOthersUp) {
      lastLook = now;
      return;
    }
    if (head >= watchedUpTo) {
      watchedUpTo = tail;
      watchedNanos = 0;
    } else {
      // Whatever paused this thread, such as a garbage collection, may have paused the writer too.
      watchedNanos += Math.min(elapsed, Math.ceilDiv(timeoutNanos, 2));
    }
    if (watchedNanos >= timeoutNanos && giveUp(index, claimed, tail - head)) {
      System.getLogger("dev.cordwood")
          .log(
              System.Logger.Level.WARNING,
              "Skipped a message in a ring buffer, as its writer stopped before it was complete");
      // The writer may have left more claims, so the next call looks again.
      return;
    }
    lastLook = now;
  }

  private boolean giveUp(int index, int claimed, long waitingBytes) {
    if (claimed == 0) {
      return ring.unblock() || padToEnd(index, waitingBytes);
    }
    int message = encodedMsgOffset(index);
    if (claimed >= HEADER_LENGTH + Long.BYTES
        && ProcessStamp.isRunning(buffer.getLongVolatile(message + Messages.ID_AT))) {
      watchedUpTo = -1;
      return false;
    }
    try {
      ring.abort(message);
      return true;
    } catch (IllegalStateException e) {
      // It was committed just now.
      return false;
    }
  }

  /// Agrona ends a claim of unknown length at the next message, but looks for one only up to the
  /// end of the buffer.
  private boolean padToEnd(int index, long waitingBytes) {
    int length = ring.capacity() - index;
    if (!(ring instanceof ManyToOneRingBuffer) || waitingBytes <= length) {
      return false;
    }
    for (int at = ring.capacity() - ALIGNMENT; at >= index; at -= ALIGNMENT) {
      if (buffer.getIntVolatile(at) != 0) {
        return false;
      }
    }
    buffer.putInt(typeOffset(index), RingBuffer.PADDING_MSG_TYPE_ID);
    buffer.putIntRelease(lengthOffset(index), length);
    return true;
  }
}
