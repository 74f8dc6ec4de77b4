package dev.cordwood.buffers.agrona;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Time is counted in ticks of a clock that the test moves.
class RingUnblockerTest {
  private static final int TIMEOUT = 1000;
  private static final int CAPACITY = 1024;
  private static final int LENGTH = 24;
  private static final int RECORD_LENGTH = LENGTH + RecordDescriptor.HEADER_LENGTH;

  private final List<Long> received = new ArrayList<>();
  private final UnsafeBuffer memory =
      new UnsafeBuffer(ByteBuffer.allocateDirect(CAPACITY + RingBufferDescriptor.TRAILER_LENGTH));
  private long now;
  private RingBuffer ring;
  private RingUnblocker unblocker;

  RingUnblockerTest() {
    watch(new ManyToOneRingBuffer(memory));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void allOfADeadWritersClaimsAreSkippedAfterOneTimeout(boolean oneToOne) {
    watch(oneToOne ? new OneToOneRingBuffer(memory) : ring);
    send(1);
    for (int claim = 0; claim < 5; claim++) {
      ring.tryClaim(1, LENGTH);
    }
    send(2);
    readFor(TIMEOUT);
    assertThat(received).containsExactly(1L);
    readFor(TIMEOUT / 10);
    assertThat(received).containsExactly(1L, 2L);
  }

  @Test
  void aLaterClaimGetsATimeoutOfItsOwn() {
    ring.tryClaim(1, LENGTH);
    send(0);
    readFor(TIMEOUT / 2);
    int slow = ring.tryClaim(1, LENGTH);
    send(2);
    readFor(TIMEOUT * 5 / 4);
    Messages.commit(ring, slow, 1);
    readFor(1);
    assertThat(received).containsExactly(0L, 1L, 2L);
  }

  /// The second claim ends where the buffer does.
  @ParameterizedTest
  @ValueSource(ints = {3, CAPACITY / RECORD_LENGTH - 1})
  void aWriterMayDieBeforeItsLengthIsWritten(int earlierMessages) {
    for (int message = 0; message < earlierMessages; message++) {
      send(0);
      readFor(1);
    }
    memory.putLong(ring.tryClaim(1, LENGTH) - RecordDescriptor.HEADER_LENGTH, 0);
    send(7);
    readFor(2 * TIMEOUT);
    assertThat(received).hasSize(earlierMessages + 1).endsWith(7L);
  }

  @Test
  void aClaimThatHoldsNobodyUpIsKept() {
    int slow = ring.tryClaim(1, LENGTH);
    readFor(10 * TIMEOUT);
    Messages.commit(ring, slow, 1);
    readFor(1);
    assertThat(received).containsExactly(1L);
  }

  @Test
  void aPauseOfTheReaderIsNotHeldAgainstTheWriter() {
    int slow = ring.tryClaim(1, LENGTH);
    send(2);
    readFor(TIMEOUT / 10);
    now += 100 * TIMEOUT;
    readFor(TIMEOUT / 10);
    Messages.commit(ring, slow, 1);
    readFor(1);
    assertThat(received).containsExactly(1L, 2L);
  }

  @Test
  void aWriterInThisProcessMayTakeAnyTime() {
    int slow = Messages.claim(ring, 1, LENGTH);
    send(2);
    readFor(10 * TIMEOUT);
    Messages.commit(ring, slow, 1);
    readFor(1);
    assertThat(received).containsExactly(1L, 2L);
  }

  /// `sleep` never collects the child that the shell leaves it, so that one dies a zombie.
  @Test
  @Timeout(180)
  void aWriterInAnotherProcessIsAwaitedUntilItDies() throws IOException {
    assumeTrue(Programs.isInstalled("sh"), "there is no sh");
    Process parent = new ProcessBuilder("sh", "-c", "sleep 600 & echo $!; exec sleep 600").start();
    ProcessHandle writer =
        ProcessHandle.of(Long.parseLong(parent.inputReader().readLine())).orElseThrow();
    try {
      memory.putLong(ring.tryClaim(1, LENGTH), ProcessStamp.of(writer));
      send(2);
      readFor(10 * TIMEOUT);
      assertThat(received).isEmpty();

      writer.destroyForcibly();
      while (received.isEmpty() && !Thread.currentThread().isInterrupted()) {
        readFor(TIMEOUT);
      }
      assertThat(received).containsExactly(2L);
    } finally {
      writer.destroyForcibly();
      parent.destroyForcibly();
    }
  }

  @Test
  void aProcessThatReusesAnIdIsNotTheWriter() {
    assertThat(ProcessStamp.isRunning(ProcessStamp.OWN)).isTrue();
    assertThat(ProcessStamp.isRunning(ProcessStamp.OWN ^ 1)).isFalse();
    assertThat(ProcessStamp.isRunning(-1)).isFalse();
  }

  private void watch(RingBuffer chosen) {
    ring = chosen;
    unblocker = new RingUnblocker(ring, Duration.ofNanos(TIMEOUT), () -> now);
  }

  private void send(long id) {
    Messages.commit(ring, Messages.claim(ring, 1, LENGTH), id);
  }

  private void readFor(int ticks) {
    for (int tick = 0; tick < ticks; tick++) {
      now++;
      if (ring.read((type, buffer, offset, length) -> received.add(buffer.getLong(offset))) == 0) {
        unblocker.onIdle();
      }
    }
  }
}
