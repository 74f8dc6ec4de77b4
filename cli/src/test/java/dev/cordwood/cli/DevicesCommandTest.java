package dev.cordwood.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceStatus;
import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// Which devices work depends on the machine, so each test holds the command to their status.
class DevicesCommandTest {
  private static final String MODEL = "../examples/churn.json";
  private static final String DATA = "../examples/customers.csv";

  @Test
  void everyChoiceIsListedWithItsState() {
    List<String> lines = Run.of("devices").lines();
    assertThat(lines).hasSize(Device.values().length).first().asString().matches("cpu +usable .+");
    for (Device device : Device.values()) {
      DeviceStatus status = device.status();
      assertThat(lines)
          .anyMatch(
              line ->
                  line.matches(device + (status.usable() ? " +usable .+" : " +unusable .+"))
                      && line.endsWith(status.description()));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"OPENCL", "CUDA"})
  void aDeviceGivesTheResultsOfTheCpuOrSaysWhyNot(Device device) {
    Run run = Run.of("score", MODEL, DATA, "--verbose", "--device", device);
    DeviceStatus status = device.status();
    if (status.usable()) {
      assertThat(run.err()).contains(device + " for ", status.description());
      assertThat(run.out()).isEqualTo(Run.of("score", MODEL, DATA, "--device", "cpu").out());
    } else {
      run.assertFailed(2, device + " is not available: " + status.description());
      assertThat(run.out()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"OPENCL", "CUDA"})
  void aDeviceTrainsTheModelOfTheCpuOrSaysWhyNot(Device device, @TempDir Path folder)
      throws IOException {
    Path data = folder.resolve("rows.csv");
    Files.writeString(
        data,
        IntStream.range(0, 500)
            .mapToObj(
                i -> "%d,%s,%d%n".formatted(i, i % 3 == 0 ? "red" : "blue", i * i % 17 + i / 50))
            .collect(joining("", "x,colour,y\n", "")));
    Run run = train(data, device);
    if (device.status().usable()) {
      run.lines();
      train(data, Device.CPU).lines();
      assertThat(folder.resolve(device + ".cord"))
          .hasSameBinaryContentAs(folder.resolve("cpu.cord"));
    } else {
      run.assertFailed(2, device + " is not available: " + device.status().description());
      assertThat(folder.resolve(device + ".cord")).doesNotExist();
    }
  }

  private static Run train(Path data, Device device) {
    Path model = data.resolveSibling(device + ".cord");
    return Run.of(
        "train",
        data,
        "--target=y",
        "--goss",
        "--rounds=15",
        "-q",
        "-o",
        model,
        "--device",
        device);
  }

  @Test
  void theCheckReportsOnEachDevice() {
    Depth.assumeFull();
    String report = String.join("\n", Run.of("devices", "--check").lines());
    assertThat(report).startsWith("cordwood ").contains("Java").doesNotContain("FAILED");
    for (Device device : List.of(Device.OPENCL, Device.CUDA)) {
      DeviceStatus status = device.status();
      assertThat(report)
          .containsPattern(device + "\n +" + (status.usable() ? "Device" : "Not checked"))
          .contains(status.description());
    }
  }

  @Test
  void wrongUsesAreNamed() {
    Run.of("devices", "--check", "--device", "cpu").assertFailed(2, "name opencl or cuda");
    Run.of("score", MODEL, DATA, "--device", "tpu").assertFailed(2, "--device", "tpu");
    Run.of("score", MODEL, DATA, "--device", "cuda", "--output", "shap")
        .assertFailed(2, "SHAP values are for the CPU only");
  }

  @Test
  void aFullDeviceNamesTheWayOut() {
    Failure failure =
        DeviceOption.explain(
            new DeviceException(Device.CUDA, DeviceException.Reason.OUT_OF_MEMORY, "no room"));
    assertThat(failure.exitCode).isEqualTo(1);
    assertThat(failure)
        .hasMessage("cuda is out of memory: no room; --device cpu gives the same results");
  }
}
