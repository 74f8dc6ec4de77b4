package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.device.Device;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.training.TrainingKernel;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.testkit.Depth;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jocl.CL;
import org.junit.jupiter.api.Test;

/// Runs every kernel in the Oclgrind simulator, which reports races and stray accesses. It exits
/// with 0 whatever it finds, so the test reads its output.
class OclgrindTest {
  private static final Path LIBRARY = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");
  private static final String END_OF_SOUND_WORK = "Now misusing the kernels.\n";

  static final class Simulated {
    private static final Logger LOGGER = Logger.getLogger("dev.cordwood");

    private Simulated() {}

    public static void main(String[] args) throws ReflectiveOperationException {
      // The notice that this JVM runs scalar kernels would pass for a finding.
      LOGGER.setLevel(Level.OFF);
      BackEnds.require(Device.OPENCL);
      // JOCL waits for copies on threads of its own, and the simulator is not thread-safe.
      Field waiter = CL.class.getDeclaredField("referenceReleaseExecutor");
      waiter.setAccessible(true);
      waiter.set(null, (Executor) Runnable::run);

      for (int seed = 0; seed < 6; seed++) {
        try (ScoringCase test = new ScoringCase(seed, 8, 1, 24)) {
          ScoringTest.assertAgrees(test, Device.OPENCL, 70);
        }
      }
      ScoringKernelsTest.runEveryKernel(Device.OPENCL);
      WatchedDriver driver = new WatchedDriver(Device.OPENCL, 1 << 24);
      driver.groupLimit = 8;
      TrainingDevice training = driver.accelerator().training();
      TrainingStagesTest.assertAgrees(training, 3, 70, Formula.Kind.BINARY_FOCAL);
      TrainingStagesTest.assertAgrees(training, 11, 20, Formula.Kind.SOFTMAX_FOCAL);
      TrainingGrowthCase.random(2, 40).assertAgrees(training);
      TrainingGrowthCase.random(3, 300).assertAgrees(training);
      TrainingGrowthCase.lopsided(22, 2, 2).assertAgrees(training);
      TrainingGrowthCase.ranking(new int[35]).assertAgrees(training);
      assertThat(driver.launched).containsExactlyInAnyOrder(TrainingKernel.values());
      System.out.print(END_OF_SOUND_WORK);
      misuseKernels(BackEnds.accelerator(Device.OPENCL).driver());
    }

    /// Shows that the simulator is really watching.
    private static void misuseKernels(Driver driver) {
      try (CommandQueue queue = driver.newQueue();
          DeviceMemory memory = driver.allocate(2048)) {
        queue.zero(memory, 2048);
        queue.launch(TrainingKernel.WEIGH_GRADIENTS, 257, 1, memory, 257, 1, memory);
        queue.launch(TrainingKernel.CHOOSE_DIGIT, 1, 2, 1, 0, memory);
        queue.await();
      }
    }
  }

  @Test
  void theKernelsHaveNoRaceAndNoStrayAccess() {
    Depth.assumeFull();
    assumeTrue(Files.exists(LIBRARY), "oclgrind is not installed");
    Path vendors = Tools.write("oclgrind/oclgrind.icd", LIBRARY + "\n").getParent();
    String output =
        Tools.runJava(
            Map.of(
                "OCL_ICD_VENDORS",
                vendors.toString(),
                "OCLGRIND_DATA_RACES",
                "1",
                "OCLGRIND_CHECK_API",
                "1",
                "OCLGRIND_MAX_ERRORS",
                "20"),
            Simulated.class);
    int end = output.indexOf(END_OF_SOUND_WORK);
    assertThat(output.substring(output.indexOf("Testing opencl: Oclgrind"), end)).hasLineCount(1);
    assertThat(output.substring(end)).contains("Invalid read", "data race");
  }
}
