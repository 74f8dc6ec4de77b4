package dev.cordwood.kernels.cpu.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// The twins here only act: "boxed" vector code allocates, and takes twenty times the scalar time.
@Tag("any-width")
@Timeout(120)
class HandoverTest {
  private static final long SMALL_JOB = 100;
  private static final long SCALAR_NANOS = 200_000;
  private static final Duration SHORT = Duration.ofMillis(50);
  private static final Duration LONG = Duration.ofHours(1);
  private static final AtomicReference<byte[]> GARBAGE = new AtomicReference<>();

  /// The JVM remembers kernels by name, so each test has its own.
  private final Set<String> kernels = Set.of(UUID.randomUUID().toString());

  private static final class Actors implements Twins {
    private final AtomicInteger races = new AtomicInteger();
    private volatile Runnable vector;
    private volatile boolean retired;

    Actors(Runnable vector) {
      this.vector = vector;
    }

    @Override
    public Runnable vectorTask() {
      return () -> vector.run();
    }

    @Override
    public Runnable scalarTask() {
      races.incrementAndGet();
      return () -> spin(SCALAR_NANOS);
    }

    @Override
    public void retireScalar() {
      retired = true;
    }
  }

  @Test
  void scalarCodeRunsUntilMoreThanASmallJobHasLetVectorCodeWin() throws InterruptedException {
    Actors actors = new Actors(HandoverTest::compiled);
    Handover handover = handover(actors, LONG);
    handover.ranScalar(SMALL_JOB - 1);
    awaitQueue();
    assertThat(actors.races).hasValue(0);
    assertThat(handover.runsVectors()).isFalse();

    handover.ranScalar(1);
    awaitQueue();
    assertThat(handover.runsVectors()).isTrue();
    assertThat(actors.retired).isTrue();
  }

  @Test
  void vectorCodeThatLostGetsAnotherRace() throws InterruptedException {
    Actors actors = new Actors(HandoverTest::boxed);
    Handover handover = handover(actors, Duration.ZERO);
    handover.ranScalar(SMALL_JOB);
    awaitQueue();
    assertThat(actors.races).hasValue(1);
    assertThat(handover.runsVectors()).isFalse();
    assertThat(actors.retired).isFalse();

    actors.vector = HandoverTest::compiled;
    handover.ranScalar(SMALL_JOB);
    awaitQueue();
    assertThat(handover.runsVectors()).isTrue();
  }

  @Test
  void afterALossNoProgramWithThoseKernelsRacesOrIsTrustedForAWhile() throws InterruptedException {
    Actors actors = new Actors(HandoverTest::boxed);
    handover(actors, LONG).raceNow(Long.MAX_VALUE);
    for (int i = 0; i < 3; i++) {
      Handover next = handover(actors, LONG);
      next.startOnTrust();
      next.raceNow(Long.MAX_VALUE);
      next.ranScalar(SMALL_JOB);
      next.ranScalar(SMALL_JOB);
      awaitQueue();
      assertThat(next.runsVectors()).isFalse();
    }
    assertThat(actors.races).hasValue(1);
  }

  @Test
  void vectorCodeThatAllocatesNothingMustStillBeFaster() {
    Handover handover = handover(new Actors(() -> spin(20 * SCALAR_NANOS)), LONG);
    handover.raceNow(Long.MAX_VALUE);
    assertThat(handover.runsVectors()).isFalse();
  }

  @Test
  void aProgramThatLosesNarrowlyHoldsNoOtherBack() {
    Actors tiny = new Actors(() -> spin(3 * SCALAR_NANOS / 2));
    Handover loser = handover(tiny, LONG);
    loser.raceNow(Long.MAX_VALUE);
    loser.raceNow(Long.MAX_VALUE);
    Handover other = handover(new Actors(HandoverTest::compiled), LONG);
    other.raceNow(Long.MAX_VALUE);
    assertThat(tiny.races).hasValue(1);
    assertThat(loser.runsVectors()).isFalse();
    assertThat(other.runsVectors()).isTrue();
  }

  /// Sleeping stands for a machine that gives this process no CPU time.
  @Test
  void timeWithoutTheProcessorDoesNotCountAgainstVectorCode() {
    AtomicInteger calls = new AtomicInteger();
    Runnable starved =
        () -> {
          if (calls.incrementAndGet() < 8) {
            sleep(SHORT.multipliedBy(2));
          }
        };
    Handover handover = handover(new Actors(starved), LONG);
    handover.raceNow(Long.MAX_VALUE);
    assertThat(handover.runsVectors()).isTrue();
  }

  @Test
  void aRaceThatRunsOutOfTimeIsNoLoss() {
    Actors actors = new Actors(HandoverTest::boxed);
    TrackRecord record = new TrackRecord(kernels, new TrackRecord.Limits(LONG, LONG, LONG, LONG));
    Handover handover = new Handover(actors, record, SMALL_JOB);
    handover.raceNow(0);
    assertThat(handover.runsVectors()).isFalse();
    assertThat(record.hasLost()).isFalse();
  }

  @Test
  void kernelsThatHaveWonDoNotVouchForAnotherProgram() {
    handover(new Actors(HandoverTest::compiled), LONG).raceNow(Long.MAX_VALUE);
    Actors warm = new Actors(HandoverTest::compiled);
    Handover alike = handover(warm, LONG);
    Handover unlike = handover(new Actors(HandoverTest::boxed), LONG);
    alike.handOverIfWarm();
    unlike.handOverIfWarm();
    assertThat(alike.runsVectors()).isTrue();
    assertThat(warm.races).hasValue(0);
    assertThat(unlike.runsVectors()).isFalse();
  }

  @Test
  void trustInSlowVectorCodeEnds() throws InterruptedException {
    Actors actors = new Actors(HandoverTest::boxed);
    // In a JVM where all races were lost, nothing is trusted.
    new TrackRecord(Set.of("another kernel"), TrackRecord.Limits.USUAL).won();
    Handover handover = handover(actors, LONG);
    Handover neverCalled = handover(actors, LONG);
    handover.startOnTrust();
    neverCalled.startOnTrust();
    assertThat(handover.runsVectors() && neverCalled.runsVectors()).isTrue();
    while (handover.isOnTrust()) {
      long mark = Handover.allocationMark();
      long start = System.nanoTime();
      boxed();
      handover.ranOnTrust(start, mark);
    }
    assertThat(handover.runsVectors()).isFalse();
    awaitQueue();
    assertThat(actors.races).hasValue(1);
    assertThat(handover.runsVectors() || neverCalled.runsVectors()).isFalse();
  }

  @Test
  void batchesTakeTurnsOnlyUntilTheVectorCodeIsCompiled() throws InterruptedException {
    new TrackRecord(Set.of("another kernel"), TrackRecord.Limits.USUAL).won();
    Handover handover = handover(new Actors(HandoverTest::boxed), LONG);
    handover.startOnTrust();
    Semaphore secondRan = new Semaphore(0);
    Thread second = new Thread(() -> handover.runInTurn(secondRan::release));
    handover.runInTurn(
        () -> {
          second.start();
          while (second.isAlive() && second.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
          assertThat(secondRan.availablePermits()).isZero();
        });
    secondRan.acquire();
    assertThat(handover.isCold()).isTrue();
    while (handover.isCold()) {
      handover.ranOnTrust(System.nanoTime(), Handover.allocationMark());
    }
    assertThat(handover.isOnTrust()).isTrue();
  }

  @Test
  void vectorCodeThatDoesNotLinkIsNeverRun() {
    Runnable changedApi =
        () -> {
          throw new NoSuchMethodError("selectFrom");
        };
    Handover handover = handover(new Actors(changedApi), Duration.ZERO);
    handover.raceNow(Long.MAX_VALUE);
    handover.startOnTrust();
    assertThat(handover.runsVectors()).isFalse();
  }

  @Test
  void aForestThatClosesMeanwhileSaysNothingOfItsKernels() throws InterruptedException {
    Runnable closed =
        () -> {
          throw new IllegalStateException("Already closed");
        };
    TrackRecord record = record(LONG);
    Handover handover = new Handover(new Actors(closed), record, SMALL_JOB);
    handover.ranScalar(SMALL_JOB);
    awaitQueue();
    assertThat(handover.runsVectors()).isFalse();
    assertThat(record.hasWon() || record.hasLost()).isFalse();
  }

  @Test
  void manyProgramsShareOneThreadAndItsQueueKeepsNoneAlive() throws InterruptedException {
    Semaphore compiled = new Semaphore(0);
    List<Handover> handovers = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      handovers.add(handover(new Actors(compiled::acquireUninterruptibly), LONG));
      handovers.getLast().ranScalar(SMALL_JOB);
    }
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().equals("cordwood-warm-up"))
        .hasSize(1);
    WeakReference<Handover> dropped = new WeakReference<>(handovers.removeLast());
    while (!dropped.refersTo(null)) {
      System.gc();
      Thread.sleep(10);
    }

    compiled.release(Integer.MAX_VALUE);
    awaitQueue();
    assertThat(handovers).allMatch(Handover::runsVectors);
  }

  private Handover handover(Twins twins, Duration rest) {
    return new Handover(twins, record(rest), SMALL_JOB);
  }

  private TrackRecord record(Duration rest) {
    return new TrackRecord(kernels, new TrackRecord.Limits(SHORT, SHORT, rest, SHORT));
  }

  private static void compiled() {}

  private static void boxed() {
    GARBAGE.set(new byte[1024]);
    spin(20 * SCALAR_NANOS);
  }

  private static void spin(long nanos) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < nanos) {
      Thread.onSpinWait();
    }
  }

  private static void sleep(Duration time) {
    try {
      Thread.sleep(time);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static void awaitQueue() throws InterruptedException {
    CountDownLatch reached = new CountDownLatch(1);
    WarmUpThread.submit(reached, CountDownLatch::countDown);
    reached.await();
  }
}
