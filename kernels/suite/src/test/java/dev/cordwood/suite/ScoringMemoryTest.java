package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;
import dev.cordwood.trainer.data.RowValues;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/// How scoring treats a device that is small, or that fails.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class ScoringMemoryTest {
  private static final int SMALL_MEMORY = 1 << 18;

  private final Device device;
  private final WatchedDriver driver;
  private final DriverAccelerator accelerator;
  @AutoClose private final ScoringCase test = new ScoringCase(7, 6, 4, 8);

  ScoringMemoryTest(Device device) {
    this.device = device;
    this.driver = new WatchedDriver(device, SMALL_MEMORY);
    this.accelerator = driver.accelerator();
  }

  @Test
  void aBatchLargerThanTheDeviceGoesInOverlappingChunks() {
    try (ResidentForest resident = upload()) {
      assertScores(resident, 30_000);
    }
    assertThat(accelerator.traffic().toDevice()).isGreaterThan(SMALL_MEMORY);
    assertThat(driver.mostQueuesAtWork).isEqualTo(2);
    assertThat(driver.open).isZero();
  }

  @Test
  void onlyRowsAndResultsCrossAfterTheUpload() {
    try (ResidentForest resident = upload()) {
      Accelerator.Traffic uploaded = accelerator.traffic();
      assertThat(uploaded.toDevice()).isGreaterThan(test.packed().nodes().byteSize());
      assertScores(resident, 10);
      Accelerator.Traffic call = accelerator.traffic().since(uploaded);
      long cells = 10L * test.packed().count(Section.FEATURE_COLUMNS);
      assertThat(call.toDevice()).isIn(4 * cells, 8 * cells);
      assertThat(call.toHost()).isEqualTo(8 + 10L * 8 * test.packed().outputCount());
    }
  }

  @Test
  void aDeviceWithSmallGroups() {
    driver.groupLimit = 48;
    try (ResidentForest resident = upload()) {
      assertScores(resident, 100);
    }
  }

  @Test
  void aFailureOfAnyCallLeaksNothing() {
    aBatchOfSeveralChunks();
    int calls = driver.calls;
    assertThat(driver.launches).isGreaterThan(2);
    for (int call = 0; call < calls; call++) {
      driver.calls = 0;
      driver.failingCall = call;
      assertThatThrownBy(this::aBatchOfSeveralChunks)
          .isInstanceOf(DeviceException.class)
          .hasMessage(device + " is out of memory: call " + call);
      assertThat(driver.open).as("left open after call " + call).isZero();
    }
  }

  @Test
  void aForestStillScoresAfterAFailedCall() {
    try (ResidentForest resident = upload()) {
      driver.failingCall = driver.calls + 15;
      assertThatThrownBy(() -> assertScores(resident, 2000)).isInstanceOf(DeviceException.class);
      assertScores(resident, 2000);
    }
  }

  @Test
  void aForestThatDoesNotFitIsRefused() {
    try (ScoringCase large = new ScoringCase(1, 1, 30_000, 30_000)) {
      assertOutOfMemory(() -> accelerator.upload(large.packed(), 1).close());
    }
    assertThat(driver.open).isZero();
  }

  @Test
  void theRealDriverRefusesMoreThanItHas() {
    DriverAccelerator real = BackEnds.accelerator(device);
    assertOutOfMemory(() -> real.driver().allocate(1L << 50));
  }

  private static void assertOutOfMemory(Runnable work) {
    assertThatThrownBy(work::run)
        .isInstanceOfSatisfying(
            DeviceException.class,
            e -> assertThat(e.reason()).isEqualTo(DeviceException.Reason.OUT_OF_MEMORY));
  }

  private void aBatchOfSeveralChunks() {
    try (ResidentForest resident = upload()) {
      assertScores(resident, 600);
    }
  }

  private ResidentForest upload() {
    return accelerator.upload(test.packed(), test.packed().treeCount());
  }

  private void assertScores(ResidentForest resident, int rowCount) {
    double[] rows = test.rows(rowCount);
    int outputs = test.packed().outputCount();
    double[] margins = new double[rowCount * outputs];
    resident.margins(
        new RowValues.Doubles(rows, test.forest.featureCount()),
        0,
        rowCount,
        (row, sums) -> System.arraycopy(sums, 0, margins, row * outputs, outputs),
        new Scratch());
    assertSame(margins, test.expected(Output.MARGIN, rows));
  }
}
