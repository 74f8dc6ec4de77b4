package dev.cordwood.kernels.cpu.jit;

import dev.cordwood.kernels.cpu.ScalarNotice;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/// Decides which of two [Twins] callers run. Vector API code is many times slower than scalar code
/// until the JIT has compiled it, and on some JVMs and processors it stays so.
///
/// Callers start on the scalar twin. Once they have done more than a small job, a background thread
/// holds a [Race]. If the vector twin wins, it runs from then on. If it loses, the user is told,
/// and races are repeated ever more rarely for as long as calls come, since the compiler may only
/// have been busy.
public final class Handover {
  /// With this property `true`, vector code runs at once and is never judged, as its tests need.
  private static final String PIN_PROPERTY = "cordwood.pinVectors";

  /// The scalar kernels need the compiler first, and a queue of vector code would hold them up.
  private static final long HEAD_START_NANOS = Duration.ofMillis(100).toNanos();

  /// Compiled batches use up the trust this many times more slowly. They almost always win, and
  /// planning, compiling and racing their scalar twin would take a tenth of a job of ten seconds.
  private static final int COMPILED_DISCOUNT = 30;

  /// A shorter call is slowed by being timed, and so should be judged soon.
  private static final long BATCH_NANOS = 20_000;

  private enum State {
    /// Scalar code runs, until a race is won.
    WAITING,
    /// Vector code runs, and callers report its time.
    ON_TRUST,
    /// Vector code runs, and seems compiled, but its race is not over.
    LIKELY,
    VECTOR,
    /// The JVM can never run the vector code well.
    SCALAR
  }

  private final Twins twins;
  private final TrackRecord record;
  private final long smallJob;
  private final AtomicLong workSoFar = new AtomicLong();
  private final AtomicBoolean raceQueued = new AtomicBoolean();
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile boolean hasRunCompiled;
  private volatile State state = State.WAITING;

  // Threads may lose each other's updates of these, which only prolongs the trust a little.
  private volatile long trustedNanos;
  private volatile long trustedUntil = System.nanoTime();

  /// @param kernels names for the vector code, equal where programs probably share it
  /// @param smallJob work that is done sooner than a kernel is compiled, in [#ranScalar]'s unit
  public Handover(Twins twins, Set<String> kernels, long smallJob) {
    this(twins, new TrackRecord(kernels, TrackRecord.Limits.USUAL), smallJob);
    if (isPinned()) {
      state = State.VECTOR;
    }
  }

  Handover(Twins twins, TrackRecord record, long smallJob) {
    this.twins = twins;
    this.record = record;
    this.smallJob = smallJob;
  }

  public static boolean isPinned() {
    return Boolean.getBoolean(PIN_PROPERTY);
  }

  /// Whether the JVM's flags rule out fast vector code, in which case this tells the user.
  public static boolean isRuledOut() {
    CompilerFlags.OBSTACLE.ifPresent(ScalarNotice::withRemedy);
    return CompilerFlags.OBSTACLE.isPresent();
  }

  public boolean runsVectors() {
    State now = currentState();
    return now != State.WAITING && now != State.SCALAR;
  }

  /// Whether callers must run the vector code between [#allocationMark] and [#ranOnTrust].
  public boolean isOnTrust() {
    return currentState() == State.ON_TRUST;
  }

  /// Hands over now if the vector code is compiled already. That its kernels have won before only
  /// makes this worth trying, as programs with the same kernels can call different methods.
  public void handOverIfWarm() {
    if (state == State.WAITING && record.hasWon() && Management.allocatedBytes() >= 0) {
      Runnable task = twins.vectorTask();
      task.run();
      long mark = Management.allocatedBytes();
      task.run();
      if (Management.allocatedNothingSince(mark)) {
        handOver();
      }
    }
  }

  /// Has callers run the cold vector code themselves, which gets it compiled soonest. If it is not
  /// compiled within two seconds of their time, they go back to scalar code until it wins a race.
  public void startOnTrust() {
    if (state == State.WAITING && !record.isSuspect()) {
      state = State.ON_TRUST;
    }
  }

  /// Whether the vector code is trusted, and has yet to run compiled.
  public boolean isCold() {
    return !hasRunCompiled && isOnTrust();
  }

  /// Has batches take turns while the code [#isCold]. It gets next to nothing done, and more
  /// threads would only take the processors from the compiler and contend for its profile's
  /// counters.
  public void runInTurn(Runnable batch) {
    turn.lock();
    try {
      if (isCold()) {
        batch.run();
        return;
      }
    } finally {
      turn.unlock();
    }
    batch.run();
  }

  public static long allocationMark() {
    return Management.allocatedBytes();
  }

  /// Reports a call of the vector code that began at `startNanos`.
  public void ranOnTrust(long startNanos, long allocationMark) {
    boolean compiled = Management.allocatedNothingSince(allocationMark);
    if (!hasRunCompiled && (compiled || allocationMark == Management.UNKNOWN)) {
      hasRunCompiled = true;
    }
    long now = System.nanoTime();
    // Calls that overlap count once, or many threads would leave the compiler no time.
    long own = Math.min(now - startNanos, now - trustedUntil);
    boolean isBatch = now - startNanos >= BATCH_NANOS;
    long spent = trustedNanos + (compiled && isBatch ? own / COMPILED_DISCOUNT : own);
    trustedNanos = spent;
    trustedUntil = now;
    if (compiled && record.hasWon()) {
      handOver();
    } else if (spent >= record.trustNanos() && isOnTrust()) {
      moveTo(compiled ? State.LIKELY : State.WAITING);
      queueRace(0);
    }
  }

  /// Reports a call of the scalar code.
  public void ranScalar(long work) {
    if (state == State.SCALAR || raceQueued.get()) {
      return;
    }
    if (workSoFar.get() < smallJob) {
      if (workSoFar.addAndGet(work) >= smallJob) {
        queueRace(HEAD_START_NANOS);
      }
    } else if (ThreadLocalRandom.current().nextLong(smallJob) < work && !record.isResting()) {
      // The draw keeps most short calls from reading the clock, without a shared counter.
      queueRace(0);
    }
  }

  /// Holds the race on this thread, if one is due. Without a result within `wallNanos`, it is left
  /// to the background thread.
  public void raceNow(long wallNanos) {
    handOverIfWarm();
    if (state == State.VECTOR || state == State.SCALAR) {
      return;
    }
    if (isRuledOut()) {
      moveTo(State.SCALAR);
    } else if (record.isResting()) {
      moveTo(State.WAITING);
    } else {
      judge(new Race(twins, record.hasWon()), wallNanos);
    }
  }

  private void judge(Race race, long wallNanos) {
    Race.Result result;
    try {
      result = race.run(record.patienceNanos(), wallNanos);
    } catch (LinkageError changedApi) {
      moveTo(State.SCALAR);
      ScalarNotice.give("The vector kernels do not link in this JVM: " + changedApi);
      return;
    }
    if (result == Race.Result.VECTOR_WINS) {
      record.won();
      handOver();
    } else if (result == Race.Result.SCALAR_WINS) {
      moveTo(State.WAITING);
      if (race.wasClose()) {
        record.lostAlone();
      } else {
        record.lost();
        ScalarNotice.give(race.explanation() + " They will be tried again from time to time.");
      }
    }
  }

  private void queueRace(long delayNanos) {
    if (!raceQueued.getAndSet(true)) {
      long notBefore = System.nanoTime() + delayNanos;
      WarmUpThread.submit(this, handover -> handover.raceInBackground(notBefore));
    }
  }

  private void raceInBackground(long notBefore) {
    if (!isRuledOut()) {
      LockSupport.parkNanos(notBefore - System.nanoTime());
    }
    raceNow(Long.MAX_VALUE);
    raceQueued.set(false);
  }

  /// Another program's loss ends the trust in this one, even if it has never been called.
  private State currentState() {
    State now = state;
    if (now == State.ON_TRUST && record.isSuspect()) {
      moveTo(State.WAITING);
      return state;
    }
    return now;
  }

  private void handOver() {
    moveTo(State.VECTOR);
    twins.retireScalar();
  }

  /// There is no way back from a handover, since the scalar twin may be gone.
  private synchronized void moveTo(State next) {
    if (state != State.VECTOR) {
      state = next;
    }
  }
}
