package dev.cordwood.kernels.offload;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/// Decides by the clock whether the CPU or the GPU does the next step of a stream of like work,
/// such as a run's rounds. Nothing is done just to be timed: each step is real work.
///
/// The CPU goes first. Once the work has lasted [#PATIENCE], the GPU is started in the background,
/// and when it is ready it gets a trial. Whatever time it loses against the CPU's pace, uploads
/// included, is paid from a credit of an eighth of the time so far. The trial ends when the credit
/// does, or after three slower steps in a row. So trying costs about an eighth at worst, however
/// slow the GPU is. The loser gets another turn each time that the elapsed time has tripled, as
/// compiled code and other programs change both paces.
///
/// Any number of threads may call it.
public final class Contest {
  /// The first step of work that cannot be cut short.
  public static final long INDIVISIBLE = Long.MAX_VALUE;

  /// The length of work whose end is not known.
  public static final long ENDLESS = Long.MAX_VALUE;

  /// Shorter work loads no driver.
  public static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

  private static final int CREDIT_SHARE = 8;
  private static final int SAMPLES = 3;
  private static final int TURN_GROWTH = 3;
  private static final int STEP_GROWTH = 4;

  /// Timing the CPU again takes at most a twentieth of a winning GPU's time.
  private static final int CPU_STEPS_PER_TURN = 20 * SAMPLES;

  private final AutoGpu gpu;
  private final Proof proof;
  private final long firstStep;

  /// Nanoseconds for each unit, in the CPU's latest steps.
  private final double[] cpuPaces = new double[SAMPLES];

  private long cpuSteps;
  private long cpuStepNanos;
  private long cpuTurnBegan;

  /// Wall time in which some step was running.
  private long elapsed;

  private long lastEnd;
  private long nextTurn = PATIENCE;
  private double lost;
  private @Nullable Accelerator accelerator;
  private boolean onDevice;
  private long step;
  private int defeats;

  /// A trial begins with `firstStep` units, and takes more at a time while the credit allows.
  public Contest(AutoGpu gpu, Proof proof, long firstStep) {
    this.gpu = gpu;
    this.proof = proof;
    this.firstStep = firstStep;
    this.lastEnd = gpu.now();
  }

  /// How many of the next `units` the GPU is to do; with 0 the CPU takes the step.
  ///
  /// @param unitsLeft the most that the whole work may still have
  public synchronized long deviceShare(long units, long unitsLeft) {
    if (onDevice && (gpu.isOut() || elapsed >= nextTurn)) {
      endTrial();
    } else if (!onDevice && trialIsDue() && unitsLeft * cpuPace() >= PATIENCE) {
      // A method reference would be allocated by every call while the GPU is starting.
      Optional<Accelerator> ready = gpu.readyFor(proof);
      if (ready.isPresent()) {
        beginTrial(ready.get());
      }
    }
    return onDevice ? Math.min(units, step) : 0;
  }

  public synchronized boolean isOnDevice() {
    return onDevice && !gpu.isOut();
  }

  /// The GPU that has been given a share.
  public synchronized Accelerator accelerator() {
    return requireNonNull(accelerator);
  }

  /// The units that the CPU does in that time; 0 until it has been timed.
  public synchronized long cpuUnitsIn(long nanos) {
    return cpuPace() > 0 ? (long) (nanos / cpuPace()) : 0;
  }

  /// When a step that began then will have used up the credit.
  public synchronized long deadlineFor(long units, long began) {
    return began + (long) (units * cpuPace() + credit());
  }

  /// Each `began` is a reading of [AutoGpu#now].
  public synchronized void cpuDid(long units, long began) {
    cpuStepNanos = timeSince(began);
    double pace = (double) cpuStepNanos / units;
    if (cpuSteps == 0) {
      Arrays.fill(cpuPaces, pace);
    }
    cpuPaces[(int) (cpuSteps++ % SAMPLES)] = pace;
  }

  public synchronized void deviceDid(long units, long began) {
    double excess = timeSince(began) - units * cpuPace();
    lost = Math.max(0, lost + excess);
    // A step that was cut short is no defeat, as a GPU's fixed costs weigh more in it.
    boolean cutShort = units >= step;
    if (cutShort) {
      step *= STEP_GROWTH;
    } else {
      defeats = excess > 0 ? defeats + 1 : 0;
    }
    double nextLoss = Math.max(0, excess) * (cutShort ? STEP_GROWTH : 1);
    if (defeats >= SAMPLES || (excess > 0 && nextLoss > credit())) {
      endTrial();
    }
  }

  /// Charges the GPU for time in which no work was done, such as an upload.
  public synchronized void charge(long began) {
    lost += (double) timeSince(began);
  }

  /// Charges the GPU for a step that it did not finish, and ends its trial.
  public synchronized void deviceGaveUp(long began) {
    charge(began);
    endTrial();
  }

  private boolean trialIsDue() {
    boolean timed = cpuSteps >= SAMPLES || (cpuSteps > 0 && elapsed - cpuTurnBegan >= 2 * PATIENCE);
    return timed && elapsed >= nextTurn && credit() > 0;
  }

  private void beginTrial(Accelerator ready) {
    accelerator = ready;
    onDevice = true;
    step = firstStep;
    defeats = 0;
    nextTurn = Math.max(TURN_GROWTH * elapsed, CPU_STEPS_PER_TURN * cpuStepNanos);
  }

  private void endTrial() {
    if (onDevice) {
      onDevice = false;
      cpuSteps = 0;
      cpuTurnBegan = elapsed;
    }
  }

  /// The best of the samples, since cold code and pauses only ever add time.
  private double cpuPace() {
    double best = cpuPaces[0];
    for (double pace : cpuPaces) {
      best = Math.min(best, pace);
    }
    return best;
  }

  private double credit() {
    return (double) elapsed / CREDIT_SHARE - lost;
  }

  private long timeSince(long began) {
    long now = gpu.now();
    elapsed += Math.min(now - began, now - lastEnd);
    lastEnd = now;
    return now - began;
  }
}
