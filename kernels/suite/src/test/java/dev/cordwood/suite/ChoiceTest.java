package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.BreakEven;
import dev.cordwood.testkit.Hardware;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/// Which device does the work. The emulated card passes for a discrete GPU.
@DisabledIfSystemProperty(named = "cordwood.gpu", matches = ".+")
class ChoiceTest {
  private static final int LARGE = 20_000;

  /// Says what a new JVM makes of each choice, with CUDA's devices hidden.
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      try (ScoringCase test = manyTrees()) {
        for (Device device : List.of(Device.AUTO, Device.OPENCL, Device.CUDA)) {
          try (Scorer scorer = Scorer.builder(test.forest).device(device).build()) {
            System.out.println(device + " runs on " + scorer.kernels().device(LARGE));
          } catch (DeviceException failure) {
            System.out.println(failure.reason() + ", " + failure.getMessage());
          }
        }
      }
    }
  }

  @Test
  void autoSendsOnlyLargeBatchesToAGpu() {
    Accelerator gpu = BackEnds.accelerator(Device.CUDA);
    try (ScoringCase test = manyTrees();
        Scorer scorer = Scorer.builder(test.forest).output(Output.MARGIN).build()) {
      double[] rows = test.rows(LARGE);
      double[] expected = test.expected(Output.MARGIN, rows);
      Accelerator.Traffic before = gpu.traffic();
      assertSame(score(scorer, rows, 5000), Arrays.copyOf(expected, 5000 * scorer.outputWidth()));
      assertThat(scorer.kernels().device(5000)).isEqualTo(Device.CPU);
      assertThat(scorer.kernels().toString()).doesNotContain("cuda");
      assertThat(gpu.traffic()).isEqualTo(before);

      assertSame(score(scorer, rows, LARGE), expected);
      assertThat(gpu.traffic().since(before).toHost()).isEqualTo(8L * expected.length);
      assertThat(scorer.kernels().device(5000)).isEqualTo(Device.CPU);
      assertThat(scorer.kernels().device(LARGE)).isEqualTo(Device.CUDA);
      assertThat(scorer.kernels().toString()).containsPattern("from \\d+ rows: cuda for 600 trees");
    }
  }

  @Test
  void autoTrainsOnlyLargeDataOnAGpu() {
    Accelerator gpu = BackEnds.accelerator(Device.CUDA);
    GbdtTrainer trainer = TrainingTest.trainer().threads(1).build();
    Accelerator.Traffic before = gpu.traffic();
    trainer.train(TrainingTest.data(3000, y -> y)).close();
    assertThat(gpu.traffic()).isEqualTo(before);

    int rows = (int) (BreakEven.trainingCells(1) / 64);
    float[] targets = new float[rows];
    targets[0] = 1;
    trainer.newRun(Dataset.of(new float[64 * rows], 64, targets)).start().close();
    assertThat(gpu.traffic().since(before).toDevice()).isGreaterThan(32L * rows);
  }

  @Test
  void autoWarnsAndUsesTheCpuWhenTheGpuIsFull() {
    Driver driver = BackEnds.accelerator(Device.CUDA).driver();
    List<String> warnings = new ArrayList<>();
    Logger logger = Logger.getLogger("dev.cordwood");
    logger.setFilter(warning -> !warnings.add(warning.getMessage()));
    long everything = BackEnds.accelerator(Device.CUDA).hardware().memoryBytes();
    // This also shows that no earlier test has left memory on the card.
    try (DeviceMemory unused = driver.allocate(everything);
        ScoringCase test = manyTrees();
        Scorer scorer = Scorer.builder(test.forest).output(Output.MARGIN).build()) {
      double[] rows = test.rows(LARGE);
      assertSame(score(scorer, rows, LARGE), test.expected(Output.MARGIN, rows));
      assertThat(scorer.kernels().device(LARGE)).isEqualTo(Device.CPU);
    } finally {
      logger.setFilter(null);
    }
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("Using the CPU, as cuda is out of memory");
  }

  @Test
  void autoKeepsWorkThatCannotPayOnTheCpu() {
    BackEnds.require(Device.CUDA);
    try (ScoringCase few = new ScoringCase(7, 3, 4, 4);
        ScoringCase many = manyTrees()) {
      for (Scorer.Builder settings :
          List.of(
              Scorer.builder(few.forest),
              Scorer.builder(many.forest).threads(16),
              Scorer.builder(many.forest).output(Output.LEAF),
              Scorer.builder(many.forest).kernel("walk"),
              Scorer.builder(many.forest).device(Device.CPU))) {
        try (Scorer scorer = settings.build()) {
          assertThat(scorer.kernels().device(Integer.MAX_VALUE)).isEqualTo(Device.CPU);
        }
      }
    }
  }

  @Test
  void autoNeverTakesADriverThatRunsOnTheProcessor() {
    Hardware.assume(!BackEnds.accelerator(Device.OPENCL).isDiscreteGpu(), "OpenCL has a GPU");
    assertThat(Tools.runJava(Map.of("CUDA_VISIBLE_DEVICES", ""), Probe.class))
        .contains("auto runs on cpu", "opencl runs on opencl");
  }

  @Test
  void anAbsentDeviceIsAnErrorThatSaysWhy() {
    String noDrivers = Tools.write("no-drivers/README", "").getParent().toString();
    Map<String, String> hidden = Map.of("OCL_ICD_VENDORS", noDrivers, "CUDA_VISIBLE_DEVICES", "");
    assertThat(Tools.runJava(hidden, Probe.class))
        .contains("auto runs on cpu", "UNAVAILABLE, opencl is not available: no OpenCL")
        .containsPattern("UNAVAILABLE, cuda is not available: .*(NVIDIA driver|JCuda)");
  }

  @Test
  void workForTheCpuIsRefusedOnADevice() {
    try (ScoringCase test = new ScoringCase(7, 3, 4, 4)) {
      assertThatIllegalArgumentException()
          .isThrownBy(Scorer.builder(test.forest).device(Device.OPENCL).output(Output.SHAP)::build)
          .withMessage("SHAP values are for the CPU only, and not for opencl");
      assertThatIllegalArgumentException()
          .isThrownBy(Scorer.builder(test.forest).device(Device.CUDA).kernel("walk")::build)
          .withMessage("the walk kernel is for the CPU only, and not for cuda");
    }
  }

  private static ScoringCase manyTrees() {
    return new ScoringCase(7, 600, 2, 3);
  }
}
