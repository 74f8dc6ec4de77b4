package dev.cordwood.cli;

import dev.cordwood.data.support.Printable;
import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceStatus;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "devices",
    description = "Lists the choices of --device, with the reason for each that is unusable.")
final class DevicesCommand implements Runnable {
  @Spec private CommandSpec command;

  @Override
  public void run() {
    PrintWriter out = command.commandLine().getOut();
    for (Device device : List.of(Device.CPU, Device.OPENCL, Device.CUDA, Device.AUTO)) {
      DeviceStatus status = device.status();
      out.printf(
          "%-7s %-9s %s%n",
          device, status.usable() ? "usable" : "unusable", Printable.of(status.description()));
    }
  }
}
