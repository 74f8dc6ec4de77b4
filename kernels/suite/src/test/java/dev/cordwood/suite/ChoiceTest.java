package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.testkit.Hardware;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/// Which devices can be chosen. [AutoTest] has when `auto` moves work to one.
@DisabledIfSystemProperty(named = "cordwood.gpu", matches = ".+")
class ChoiceTest {
  private static final int LARGE = 20_000;

  /// Says what a new JVM makes of each choice, with CUDA's devices hidden.
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      System.out.println("auto is " + Device.AUTO.status().description());
      try (ScoringCase test = manyTrees()) {
        for (Device device : List.of(Device.OPENCL, Device.CUDA)) {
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
  void autoNeverTakesADriverThatRunsOnTheProcessor() {
    Hardware.assume(!BackEnds.accelerator(Device.OPENCL).isDiscreteGpu(), "OpenCL has a GPU");
    assertThat(Tools.runJava(Map.of("CUDA_VISIBLE_DEVICES", ""), Probe.class))
        .contains("auto is cpu", "opencl runs on opencl");
  }

  @Test
  void anAbsentDeviceIsAnErrorThatSaysWhy() {
    String noDrivers = Tools.write("no-drivers/README", "").getParent().toString();
    Map<String, String> hidden = Map.of("OCL_ICD_VENDORS", noDrivers, "CUDA_VISIBLE_DEVICES", "");
    assertThat(Tools.runJava(hidden, Probe.class))
        .contains("auto is cpu", "UNAVAILABLE, opencl is not available: no OpenCL")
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
