package dev.cordwood.kernels.cpu.jit;

import java.time.Duration;
import java.util.Locale;

/// Runs [Twins] in turns, which also has the JIT compile them, until it is clear which is faster.
///
/// Other processes must not sway the result. So each side counts with its best time, and waiting is
/// measured in this thread's CPU time, which on a busy machine passes as slowly as the compiler's.
final class Race {
  /// On little work, fully compiled vector code may only draw level with scalar code.
  private static final double LEVEL = 1.25;

  /// A side whose best time has stood for this long is taken to be fully compiled.
  private static final long STEADY_NANOS = Duration.ofSeconds(1).toNanos();

  /// The same for the scalar side, once the vector side shows that the compiler has caught up.
  private static final long BRIEFLY_STEADY_NANOS = Duration.ofMillis(100).toNanos();

  private static final int MIN_ROUNDS = 3;

  enum Result {
    VECTOR_WINS,
    SCALAR_WINS,
    OUT_OF_TIME
  }

  private final boolean familiar;
  private final Side vector;
  private final Side scalar;

  /// `familiar` says that kernels like these have been raced before, which compiled the scalar
  /// ones.
  Race(Twins twins, boolean familiar) {
    this.familiar = familiar;
    this.scalar = new Side(twins.scalarTask());
    this.vector = new Side(twins.vectorTask());
  }

  /// Waits for as long as the vector side keeps gaining, and `patienceNanos` of CPU time more,
  /// unless `wallNanos` pass before that.
  Result run(long patienceNanos, long wallNanos) {
    long wallStart = System.nanoTime();
    long cpuStart = Management.cpuNanos();
    for (int round = 1; ; round++) {
      long spent = Management.cpuNanos() - cpuStart;
      scalar.sample(spent);
      vector.sample(spent);
      if (round < MIN_ROUNDS) {
        continue;
      }
      boolean compiled = vector.allocationFree;
      boolean ahead = slowdown() <= (vector.allocates ? 1 : LEVEL);
      long vectorSteady = spent - vector.lastGain;
      boolean last = vectorSteady >= patienceNanos;
      // To beat scalar code that is itself still cold would prove nothing.
      long steady = compiled || familiar ? BRIEFLY_STEADY_NANOS : STEADY_NANOS;
      if (ahead && (last || spent - scalar.lastGain >= steady)) {
        return Result.VECTOR_WINS;
      }
      if (last || (compiled && !ahead && vectorSteady >= STEADY_NANOS)) {
        return Result.SCALAR_WINS;
      }
      if (System.nanoTime() - wallStart >= wallNanos || Thread.currentThread().isInterrupted()) {
        return Result.OUT_OF_TIME;
      }
    }
  }

  /// Why the scalar side won, for the user.
  String explanation() {
    String times = String.format(Locale.ROOT, "%.1f times as long", slowdown());
    return vector.allocationFree
        ? "The vector kernels took " + times + " on this work and processor."
        : "The vector kernels took "
            + times
            + ", so the JIT compiler has not turned them into vector instructions. Look for JVM"
            + " options that restrict the C2 compiler, its intrinsics, its code cache or the"
            + " instruction set.";
  }

  /// Whether the vector side is compiled, and the work too small for it to gain: nobody's fault.
  boolean wasClose() {
    return !vector.allocates && slowdown() < 2;
  }

  private double slowdown() {
    return vector.bestNanos / scalar.bestNanos;
  }

  private static final class Side {
    /// Long enough for the clock's grain and cost not to matter.
    private static final long MIN_SAMPLE_NANOS = 50_000;

    private static final double GAIN = 0.9;

    private final Runnable task;
    private double bestNanos = Double.POSITIVE_INFINITY;
    private double nanosAtLastGain = Double.POSITIVE_INFINITY;
    private long lastGain;

    // A vector that is not compiled into a register is an object on the heap. Both are false where
    // the JVM does not count allocations.
    private boolean allocationFree;
    private boolean allocates;

    private Side(Runnable task) {
      this.task = task;
    }

    private void sample(long now) {
      long mark = Management.allocatedBytes();
      long start = System.nanoTime();
      long elapsed;
      int runs = 0;
      do {
        task.run();
        runs++;
        elapsed = System.nanoTime() - start;
      } while (elapsed < MIN_SAMPLE_NANOS);
      allocationFree = Management.allocatedNothingSince(mark);
      allocates = !allocationFree && mark != Management.UNKNOWN;
      bestNanos = Math.min(bestNanos, (double) elapsed / runs);
      if (bestNanos < GAIN * nanosAtLastGain) {
        nanosAtLastGain = bestNanos;
        lastGain = now;
      }
    }
  }
}
