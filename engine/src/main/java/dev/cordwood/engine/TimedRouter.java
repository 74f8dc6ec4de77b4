package dev.cordwood.engine;

import dev.cordwood.device.DeviceException;
import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.engine.scoring.ScoringSpec;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.AutoGpu;
import dev.cordwood.kernels.offload.Contest;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/// The router of `Device.AUTO`. Batches of like size share a [Contest], and a long batch is scored
/// in steps, so that it can change sides on the way. What the GPU fails at, the CPU does again.
final class TimedRouter implements Router {
  /// Smaller batches are not timed, so a service that scores a few rows never loads a driver.
  private static final int MIN_ROWS = 1 << 10;

  /// Each class of sizes is four times the one before, and the last has no end.
  private static final int SIZE_CLASSES = 5;

  /// A step on the CPU is long enough to hide the cost of gathering its threads.
  private static final long CPU_STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final int MIN_CPU_STEP_ROWS = 1 << 16;

  private final AutoGpu gpu = Accelerators.auto();
  private final Contest[] contests = new Contest[SIZE_CLASSES];
  private final OnCpu cpu;
  private final ScoringSpec spec;
  private volatile @Nullable DeviceRouter device;
  private boolean closed;

  TimedRouter(OnCpu cpu, ScoringSpec spec) {
    this.cpu = cpu;
    this.spec = spec;
    for (int i = 0; i < SIZE_CLASSES; i++) {
      contests[i] = new Contest(gpu, ScoringProof.INSTANCE, MIN_ROWS);
    }
  }

  @Override
  public ScoringPlan plan() {
    return cpu.plan();
  }

  @Override
  public void route(Object rows, int rowCount, Object out, RangeScorer scorer) {
    int done = 0;
    while (rowCount >= MIN_ROWS && done < rowCount && !gpu.isOut()) {
      Contest contest = contestFor(rowCount);
      int share = (int) contest.deviceShare(rowCount - done, Contest.ENDLESS);
      if (share == 0) {
        long step = Math.max(MIN_CPU_STEP_ROWS, contest.cpuUnitsIn(CPU_STEP_NANOS) & -MIN_ROWS);
        int count = (int) Math.min(rowCount - done, step);
        long began = gpu.now();
        scorer.score(cpu.plan(), rows, done, done + count, out);
        contest.cpuDid(count, began);
        done += count;
      } else if (scoredOnGpu(contest, rows, done, share, out, scorer)) {
        done += share;
      }
    }
    if (device != null && gpu.isOut()) {
      close();
    }
    scorer.score(cpu.plan(), rows, done, rowCount, out);
  }

  @Override
  public KernelReport report() {
    DeviceRouter loaded = device;
    for (int i = 0; i < SIZE_CLASSES && loaded != null; i++) {
      if (contests[i].isOnDevice()) {
        return cpu.report().handingOver(MIN_ROWS << (2 * i), loaded.report(), this::isOnGpu);
      }
    }
    return cpu.report();
  }

  /// Takes the forest off the GPU for good.
  @Override
  public synchronized void close() {
    closed = true;
    DeviceRouter loaded = device;
    device = null;
    try {
      if (loaded != null) {
        loaded.close();
      }
    } catch (DeviceException failure) {
      gpu.retire(failure);
    }
  }

  private boolean isOnGpu(int rowCount) {
    return rowCount >= MIN_ROWS && contestFor(rowCount).isOnDevice();
  }

  private Contest contestFor(int rowCount) {
    int doublings = Integer.numberOfLeadingZeros(MIN_ROWS) - Integer.numberOfLeadingZeros(rowCount);
    return contests[Math.min(doublings / 2, SIZE_CLASSES - 1)];
  }

  private boolean scoredOnGpu(
      Contest contest, Object rows, int first, int count, Object out, RangeScorer scorer) {
    try {
      ScoringPlan plan = upload(contest).plan();
      long began = gpu.now();
      scorer.score(plan, rows, first, first + count, out);
      contest.deviceDid(count, began);
      return true;
    } catch (DeviceException failure) {
      gpu.retire(failure);
      return false;
    } catch (IllegalStateException gone) {
      // Another thread may have met a failure first, and freed the forest.
      if (gpu.isOut()) {
        return false;
      }
      throw gone;
    }
  }

  private synchronized DeviceRouter upload(Contest contest) {
    if (closed) {
      throw new IllegalStateException("the scorer is closed");
    }
    if (device == null) {
      long began = gpu.now();
      device = new DeviceRouter(spec, contest.accelerator());
      contest.charge(began);
    }
    return device;
  }
}
