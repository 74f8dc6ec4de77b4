package dev.cordwood.cli.common;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import picocli.CommandLine.Option;

/// The option of every command that can use a GPU.
public final class DeviceOption {
  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "auto (the default), cpu, opencl or cuda. 'cordwood devices' lists them.")
  public Device device = Device.AUTO;

  public boolean asksForGpu() {
    return device != Device.AUTO && device != Device.CPU;
  }

  /// For a command that reads its data before it needs the device.
  public void requireUsable() {
    // Asking about auto would load every driver.
    if (device != Device.AUTO && !device.status().usable()) {
      throw new DeviceException(
          device, DeviceException.Reason.UNAVAILABLE, device.status().description());
    }
  }

  public static Failure explain(DeviceException failure) {
    return failure.reason() == DeviceException.Reason.UNAVAILABLE
        ? Failure.wrongCall(failure.getMessage() + "; see 'cordwood devices'")
        : Failure.badInput(failure.getMessage() + "; --device cpu gives the same results");
  }
}
