package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.Contest;
import dev.cordwood.kernels.offload.Proof;
import java.time.Duration;
import java.util.ArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The decisions of `auto`, on streams of batches whose times are simulated.
class ContestTest {
  private static final int BATCH = 100_000;
  private static final double CPU_ROW_NANOS = 200;

  private enum Trivial implements Proof {
    INSTANCE;

    @Override
    public String work() {
      return "nothing";
    }

    @Override
    public Object resultsOn(Device device, int computeUnits) {
      return new int[0];
    }
  }

  private final TestMachine machine = new TestMachine(BackEnds.devices().getFirst());
  private final Contest contest;
  private double cpuRowNanos = CPU_ROW_NANOS;
  private double gpuRowNanos;
  private double gpuCallNanos;
  private long gpuRows;

  ContestTest() {
    machine.cpuStep = Duration.ZERO;
    contest = new Contest(Accelerators.auto(), Trivial.INSTANCE, 1024);
  }

  @AfterEach
  void restore() {
    machine.close();
  }

  @Test
  void shortWorkLooksForNoDriver() {
    run(99);
    assertThat(machine.searched).isFalse();
    run(2);
    assertThat(machine.searched).isTrue();
  }

  @Test
  void workThatIsNearlyDoneLooksForNoDriver() {
    machine.clock += 10 * Contest.PATIENCE;
    contest.cpuDid(100, 0);
    assertThat(contest.deviceShare(1, 9)).isZero();
    assertThat(machine.searched).isFalse();
    assertThat(contest.deviceShare(1, 10)).isOne();
  }

  @Test
  void theCpuGoesOnWhileTheGpuStarts() {
    machine.background = new ArrayList<>();
    assertThat(run(500)).isEqualTo(1);
    assertThat(machine.background).singleElement().satisfies(Runnable::run);
    assertThat(run(500)).isLessThan(0.01);
  }

  /// The times are the GPU's for a row and for a call, as multiples of the CPU's for a row.
  @ParameterizedTest
  @CsvSource({"1.02, 0", "1.5, 0", "10, 0", "1000, 0", "0.1, 100000", "0.1, 1000000"})
  void aSlowerGpuNeverCostsMuch(double row, double call) {
    gpuRowNanos = row * CPU_ROW_NANOS;
    gpuCallNanos = call * CPU_ROW_NANOS;
    for (int batches = 1; batches <= 20_000; batches++) {
      run(1);
      assertThat(machine.clock / (batches * CPU_ROW_NANOS * BATCH)).isLessThan(1.15);
    }
    assertThat(gpuRows).isBetween(1L, 20_000L * BATCH / 100);
  }

  @Test
  void aFasterGpuTakesOverThoughItLosesOnSmallSteps() {
    gpuRowNanos = CPU_ROW_NANOS / 20;
    gpuCallNanos = 10_000 * CPU_ROW_NANOS;
    assertThat(run(20_000)).isBetween(0.15, 0.16);
  }

  @Test
  void theCpuGetsTheWorkBackWhenItHasBecomeFaster() {
    gpuRowNanos = CPU_ROW_NANOS / 2;
    run(200);
    assertThat(contest.isOnDevice()).isTrue();
    cpuRowNanos = CPU_ROW_NANOS / 10;
    assertThat(run(20_000)).isLessThan(0.11);
  }

  @Test
  void aGpuThatWasBusyGetsAnotherTurn() {
    gpuRowNanos = 5 * CPU_ROW_NANOS;
    run(200);
    assertThat(contest.isOnDevice()).isFalse();
    gpuRowNanos = CPU_ROW_NANOS / 10;
    assertThat(run(5000)).isLessThan(0.13);
  }

  @Test
  void aSlowUploadIsPaidOffBeforeTheNextTrial() {
    run(100);
    assertThat(contest.deviceShare(BATCH, Contest.ENDLESS)).isPositive();
    long began = machine.clock;
    machine.clock += 5 * Contest.PATIENCE;
    contest.deviceGaveUp(began);
    run(3000);
    assertThat(gpuRows).isZero();
    run(1000);
    assertThat(gpuRows).isPositive();
  }

  @Test
  void stepsThatOverlapCountOnce() {
    machine.clock += Contest.PATIENCE / 2;
    for (int thread = 0; thread < 16; thread++) {
      contest.cpuDid(BATCH, 0);
    }
    assertThat(contest.deviceShare(BATCH, Contest.ENDLESS)).isZero();
    assertThat(machine.searched).isFalse();
  }

  /// Returns the time taken, as a share of what the CPU alone took at first.
  private double run(int batches) {
    long start = machine.clock;
    for (int batch = 0; batch < batches; batch++) {
      for (long left = BATCH; left > 0; ) {
        long share = contest.deviceShare(left, Contest.ENDLESS);
        long began = machine.clock;
        if (share == 0) {
          machine.clock += (long) (left * cpuRowNanos);
          contest.cpuDid(left, began);
          left = 0;
        } else {
          machine.clock += (long) (gpuCallNanos + share * gpuRowNanos);
          contest.deviceDid(share, began);
          gpuRows += share;
          left -= share;
        }
      }
    }
    return (machine.clock - start) / (batches * CPU_ROW_NANOS * BATCH);
  }
}
