package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerators;
import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/// A device that fails, is slow, or gives wrong bits.
@ParameterizedClass
@EnumSource(Work.class)
class FailureTest {
  private final Device device = BackEnds.devices().getFirst();
  private final Work work;
  private final Object[] expected;

  FailureTest(Work work) {
    this.work = work;
    this.expected = work.on(Device.CPU);
  }

  @Test
  void autoMovesToASoundGpuWithoutAWord() {
    try (TestMachine machine = new TestMachine(device)) {
      assertThat(work.on(Device.AUTO)).isEqualTo(expected);
      assertThat(machine.driver.launches).isPositive();
      assertThat(machine.driver.open).isZero();
      assertThat(machine.warnings).isEmpty();
    }
  }

  @Test
  void autoLooksForNoGpuWhileTheCpuIsQuick() {
    try (TestMachine machine = new TestMachine(device)) {
      machine.cpuStep = Duration.ofMillis(100);
      work.on(Device.AUTO);
      assertThat(machine.searched).isFalse();
    }
  }

  @Test
  void autoLeavesASlowGpuAtOnce() {
    int onAFastOne = callsOf(Device.AUTO);
    try (TestMachine machine = new TestMachine(device)) {
      machine.eachWait = Duration.ofSeconds(5);
      assertThat(withoutProofs(Device.AUTO)).isEqualTo(expected);
      assertThat(machine.driver.calls).isBetween(1, onAFastOne - 1);
      assertThat(machine.driver.open).isZero();
      assertThat(machine.warnings).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void autoSurvivesAFailureOfEachCall(boolean forGood) {
    int calls = callsOf(Device.AUTO);
    assertThat(calls).isGreaterThan(10);
    for (int call = 0; call < calls; call++) {
      try (TestMachine machine = failing(call, forGood)) {
        assertThat(withoutProofs(Device.AUTO)).as("after call " + call).isEqualTo(expected);
        assertThat(machine.driver.open).as("left open after call " + call).isZero();
        if (wentUnnoticed(machine)) {
          continue;
        }
        int callsAtTheEnd = machine.driver.calls;
        work.on(Device.AUTO);
        assertThat(machine.driver.calls).isEqualTo(callsAtTheEnd);
        assertThat(machine.warnings)
            .containsExactly("Using the CPU, as " + device + " is out of memory: call " + call);
        assertThat(Device.AUTO.status().description()).startsWith("cpu, as " + device);
      }
    }
  }

  @Test
  void aNamedDeviceThrowsAtAFailureOfEachCallAndLeaksNothing() {
    int calls = callsOf(device);
    for (int call = 0; call < calls; call++) {
      try (TestMachine machine = failing(call, true)) {
        try {
          assertThat(withoutProofs(device)).isEqualTo(expected);
          assertThat(wentUnnoticed(machine)).as("call " + call + " may fail unnoticed").isTrue();
        } catch (DeviceException failure) {
          assertThat(failure).hasMessageEndingWith("call " + call);
        }
        assertThat(machine.driver.open).as("left open after call " + call).isZero();
        assertThat(machine.warnings).isEmpty();
      }
    }
  }

  @Test
  void aFailureDuringTheProofIsNotHeldAgainstANamedDevice() {
    try (TestMachine machine = failing(3, false)) {
      assertThatThrownBy(() -> work.on(device)).hasMessageEndingWith("call 3");
      assertThat(work.on(device)).isEqualTo(expected);
      assertThat(machine.driver.open).isZero();
    }
  }

  @Test
  void aDeviceProvesItselfOnce() {
    int unproven = callsOf(device);
    try (TestMachine machine = new TestMachine(device)) {
      work.on(device);
      int first = machine.driver.calls;
      work.on(device);
      assertThat(machine.driver.calls - first).isEqualTo(unproven).isLessThan(first);
    }
  }

  @Test
  void autoDoesNotUseAGpuThatGivesWrongBits() {
    try (TestMachine machine = new TestMachine(device)) {
      machine.driver.flipsBits = true;
      assertThat(work.on(Device.AUTO)).isEqualTo(expected);
      assertThat(machine.warnings)
          .singleElement()
          .asString()
          .contains(
              "Using the CPU",
              "gave other results than the CPU in a test of "
                  + work.name().toLowerCase(Locale.ROOT));
    }
  }

  @Test
  void aNamedDeviceThatGaveWrongBitsIsRefusedForAllWork() {
    try (TestMachine machine = new TestMachine(device)) {
      machine.driver.flipsBits = true;
      assertThatThrownBy(() -> work.on(device))
          .isInstanceOf(DeviceException.class)
          .hasMessageContainingAll(
              device + " is not available", "other results", "devices --check");
      machine.driver.flipsBits = false;
      for (Work other : Work.values()) {
        assertThatThrownBy(() -> other.on(device)).hasMessageContaining("other results");
      }
      assertThat(device.status().usable()).isFalse();
      assertThat(machine.driver.open).isZero();
    }
  }

  /// A device's spare copy of the bins is freed in silence, whatever the driver says to that.
  private boolean wentUnnoticed(TestMachine machine) {
    return work != Work.SCORING && machine.driver.failedWhileIdle && machine.warnings.isEmpty();
  }

  private Object[] withoutProofs(Device choice) {
    return Accelerators.unproven(() -> work.on(choice));
  }

  private int callsOf(Device choice) {
    try (TestMachine machine = new TestMachine(device)) {
      withoutProofs(choice);
      return machine.driver.calls;
    }
  }

  private TestMachine failing(int call, boolean forGood) {
    TestMachine machine = new TestMachine(device);
    machine.driver.failingCall = call;
    machine.driver.failsForGood = forGood;
    return machine;
  }
}
