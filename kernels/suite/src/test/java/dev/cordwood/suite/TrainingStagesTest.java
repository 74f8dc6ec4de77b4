package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Each stage of training must give the integers and bits that it gives on the CPU.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class TrainingStagesTest {
  private final Device device;

  TrainingStagesTest(Device device) {
    this.device = device;
  }

  @ParameterizedTest
  @EnumSource(Formula.Kind.class)
  void everyLoss(Formula.Kind kind) {
    assertAgrees(BackEnds.accelerator(device).training(), 0, 700, kind);
    assertAgrees(BackEnds.accelerator(device).training(), 1, 300, kind);
  }

  /// The size is also the seed, which decides about weights, eras and outputs.
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 255, 256, 257, 2048, 2049, 70_002})
  void everySize(int rows) {
    assertAgrees(BackEnds.accelerator(device).training(), rows, rows, Formula.Kind.LOGISTIC);
  }

  /// This device has room for only a few histograms, and bins in several chunks.
  @Test
  void aSmallDeviceWithSmallGroups() {
    WatchedDriver driver = new WatchedDriver(device, 300_000);
    driver.groupLimit = 48;
    assertAgrees(driver.accelerator().training(), 3, 1000, Formula.Kind.SQUARED);
    assertThat(driver.open).isZero();
  }

  @Test
  void aFailureOfAnyCallLeaksNothing() {
    WatchedDriver driver = new WatchedDriver(device, 1 << 24);
    TrainingDevice training = driver.accelerator().training();
    new TrainingCase(3, 20, Formula.Kind.SQUARED).runOn(training);
    // The later rounds repeat the calls of the first two.
    int calls = driver.calls / 2;
    for (int call = 0; call < calls; call++) {
      driver.calls = 0;
      driver.failingCall = call;
      assertThatThrownBy(() -> new TrainingCase(3, 20, Formula.Kind.SQUARED).runOn(training))
          .isInstanceOf(DeviceException.class)
          .hasMessageEndingWith("call " + call);
      assertThat(driver.open).as("left open after call " + call).isZero();
    }
  }

  @Test
  void whatARoundCopiesDoesNotGrowWithTheRows() {
    Accelerator.Traffic few = copiedInARound(5000);
    assertThat(few.toHost()).isPositive();
    assertThat(few.toDevice()).isLessThan(1000);
    assertThat(copiedInARound(20_000)).isEqualTo(few);
  }

  private Accelerator.Traffic copiedInARound(int rows) {
    Accelerator accelerator = BackEnds.accelerator(device);
    GbdtTrainer trainer =
        TrainingTest.trainer().maxLeaves(3).maxBins(8).goss(0.2, 0.1).device(device).build();
    try (TrainingRun run = trainer.newRun(TrainingTest.data(rows, y -> y)).start()) {
      IntStream.range(0, 4).forEach(i -> run.step());
      Accelerator.Traffic before = accelerator.traffic();
      run.step();
      return accelerator.traffic().since(before);
    }
  }

  static void assertAgrees(TrainingDevice device, int seed, int rows, Formula.Kind kind) {
    try (ThreadTeam team = new ThreadTeam(1)) {
      List<long[]> expected =
          new TrainingCase(seed, rows, kind).runOn(new CpuTraining(team)).answers;
      List<long[]> actual = new TrainingCase(seed, rows, kind).runOn(device).answers;
      for (int i = 0; i < expected.size(); i++) {
        assertThat(actual.get(i)).as("answer " + i).isEqualTo(expected.get(i));
      }
    }
  }
}
