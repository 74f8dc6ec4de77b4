package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.trainer.devices.DeviceCheck;
import org.junit.jupiter.api.Test;

class DeviceCheckTest {
  private final Device device = BackEnds.devices().getLast();

  @Test
  void aSoundDevicePassesWithEveryKernel() {
    BackEnds.require(device);
    DeviceCheck check = DeviceCheck.run(device);
    assertThat(check.passed()).as(check.report()).isTrue();
    assertThat(check.report())
        .contains(
            Runtime.version().toString(), device.status().description(), "Driver", "Local memory")
        .contains("all " + KernelSource.kernels().size() + " ran")
        .containsPattern("Scoring, 500 trees .* ms for .* rows; the CPU takes .* ms")
        .containsPattern("One round, .* ms for .* rows; the CPU takes .* ms");
  }

  @Test
  void wrongBitsAreShownEvenAfterTheDeviceHasBeenRefused() {
    try (TestMachine machine = new TestMachine(device)) {
      machine.driver.flipsBits = true;
      assertThatThrownBy(() -> Work.SCORING.on(device)).hasMessageContaining("other results");
      DeviceCheck check = DeviceCheck.run(Device.AUTO);
      assertThat(check.passed()).isFalse();
      assertThat(check.report())
          .containsPattern("Scoring level trees +FAILED: result \\d+ is \\S+, not \\S+")
          .containsPattern("Squared loss +FAILED")
          .doesNotContain("the CPU takes");
    }
  }

  @Test
  void aDriversMessageLosesTheUsersName() {
    try (TestMachine machine = new TestMachine(device)) {
      String user = System.getProperty("user.name");
      String message =
          "cannot write %s/.cache or /tmp/cache-%s/x"
              .formatted(System.getProperty("user.home"), user);
      machine.driver.onWait =
          () -> {
            throw new DeviceException(device, DeviceException.Reason.DRIVER_ERROR, message);
          };
      DeviceCheck check = DeviceCheck.run(device);
      assertThat(check.passed()).isFalse();
      assertThat(check.report()).contains("failed: cannot write ~/.cache or /tmp/cache-USER/x");
    }
  }

  @Test
  void thereMustBeADeviceToCheck() {
    Device other = device == Device.CUDA ? Device.OPENCL : Device.CUDA;
    try (TestMachine unused = new TestMachine(device)) {
      assertThatThrownBy(() -> DeviceCheck.run(other))
          .hasMessage(other + " is not available: there is none");
      assertThatIllegalArgumentException().isThrownBy(() -> DeviceCheck.run(Device.CPU));
    }
  }
}
