package dev.cordwood.cli;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.data.support.Printable;
import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceStatus;
import dev.cordwood.trainer.devices.DeviceCheck;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "devices",
    description = "Lists the choices of --device, with the reason for each that is unusable.")
final class DevicesCommand implements Runnable {
  @Spec private CommandSpec command;

  @Option(
      names = "--check",
      description =
          "Compare each device with the CPU, time both, and print a report for a bug tracker. Exits with 1 if one fails.")
  private boolean check;

  @Option(names = "--device", paramLabel = "NAME", description = "List or check only this one.")
  private @Nullable Device only;

  @Override
  public void run() {
    PrintWriter out = command.commandLine().getOut();
    if (check) {
      check(out, only == null ? Device.AUTO : only);
    } else {
      list(
          out,
          only == null
              ? List.of(Device.CPU, Device.OPENCL, Device.CUDA, Device.AUTO)
              : List.of(only));
    }
  }

  private static void list(PrintWriter out, List<Device> devices) {
    for (Device device : devices) {
      DeviceStatus status = device.status();
      out.printf(
          "%-7s %-9s %s%n",
          device, status.usable() ? "usable" : "unusable", Printable.of(status.description()));
    }
  }

  private static void check(PrintWriter out, Device device) {
    DeviceCheck result = Failure.checkingOptions(() -> DeviceCheck.run(device));
    out.printf("%s%n%n", Main.Version.text());
    result.report().lines().map(Printable::of).forEach(out::println);
    if (!result.passed()) {
      throw Failure.badInput(
          "a device failed its check; use --device cpu, and please report this output");
    }
  }
}
