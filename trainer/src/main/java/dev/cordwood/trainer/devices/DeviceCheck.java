package dev.cordwood.trainer.devices;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerators;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/// Compares a device's results with the CPU's on work that launches every kernel, and then times
/// both briefly. This is what `cordwood devices --check` prints.
///
/// ```java
/// DeviceCheck check = DeviceCheck.run(Device.AUTO);
/// if (!check.passed()) {
///   System.err.print(check.report());
/// }
/// ```
public final class DeviceCheck {
  private final Report report = new Report();

  private DeviceCheck() {}

  /// Checks [Device#OPENCL] or [Device#CUDA], or with [Device#AUTO] each of them that is present.
  /// That takes some tens of seconds for each, during which other threads cannot give a device its
  /// first work.
  ///
  /// @throws DeviceException if the device that was named is absent
  /// @throws IllegalArgumentException for [Device#CPU], which is the standard of comparison
  public static DeviceCheck run(Device device) {
    if (device == Device.CPU) {
      throw new IllegalArgumentException(
          "the check compares a device with the CPU; name opencl or cuda");
    }
    if (device != Device.AUTO) {
      Accelerators.require(device);
    }
    return Accelerators.unproven(
        () -> {
          DeviceCheck check = new DeviceCheck();
          check.describeHost();
          (device == Device.AUTO ? List.of(Device.OPENCL, Device.CUDA) : List.of(device))
              .forEach(check::examine);
          return check;
        });
  }

  /// False if a device that is present failed, or gave any other bit than the CPU.
  public boolean passed() {
    return !report.hasFailed();
  }

  /// Plain text for people, with the versions, each device's limits, each check and the timings. It
  /// names no user and no home folder. Its layout may change.
  public String report() {
    return report.toString();
  }

  private void describeHost() {
    report.heading("host");
    report.line("Java", Runtime.version() + ", " + System.getProperty("java.vendor"));
    report.line(
        "System",
        String.join(
            " ",
            System.getProperty("os.name"),
            System.getProperty("os.version"),
            System.getProperty("os.arch")));
    report.line("CPU", Device.CPU.status().description());
  }

  private void examine(Device device) {
    report.heading(device.toString());
    Accelerator accelerator;
    try {
      accelerator = Accelerators.require(device);
    } catch (DeviceException absent) {
      report.line("Not checked", String.valueOf(absent.getMessage()));
      return;
    }
    report.line("Device", accelerator.description());
    if (attempt("Start", () -> start(accelerator))) {
      Map<String, Long> before = accelerator.launches();
      boolean sound = true;
      for (ComparedWork comparison : ComparedWork.all(accelerator.computeUnits())) {
        sound &= compare(comparison, device);
      }
      if (sound) {
        requireEveryKernel(before, accelerator.launches());
        attempt("Timing", () -> show(Timing.ofScoring(device)));
        attempt("Timing", () -> show(Timing.ofTraining(device)));
      }
    }
  }

  private void start(Accelerator accelerator) {
    accelerator.facts().forEach(report::line);
    long began = System.nanoTime();
    accelerator.start();
    report.line("Loading the kernels", millis(Duration.ofNanos(System.nanoTime() - began)));
  }

  private boolean compare(ComparedWork comparison, Device device) {
    Object expected = comparison.results().apply(Device.CPU);
    Optional<String> problem;
    try {
      problem = difference(comparison.results().apply(device), expected);
    } catch (RuntimeException failure) {
      problem = Optional.of(describe(failure));
    }
    problem.ifPresentOrElse(
        text -> report.failure(comparison.name(), text),
        () -> report.line(comparison.name(), "same bits"));
    return problem.isEmpty();
  }

  private void requireEveryKernel(Map<String, Long> before, Map<String, Long> after) {
    List<String> idle =
        after.keySet().stream()
            .filter(name -> Objects.equals(after.get(name), before.get(name)))
            .toList();
    if (idle.isEmpty()) {
      report.line("Kernels", "all " + after.size() + " ran");
    } else {
      report.failure("Kernels", "never ran: " + String.join(", ", idle));
    }
  }

  private void show(Timing timing) {
    String times =
        String.format(
            Locale.ROOT,
            "%s for %,d rows; the CPU takes %s",
            millis(timing.onDevice()),
            timing.rows(),
            millis(timing.onCpu()));
    if (timing.agrees()) {
      report.line(timing.work(), times);
    } else {
      report.failure(timing.work(), "the results differ; " + times);
    }
  }

  private boolean attempt(String name, Runnable step) {
    try {
      step.run();
      return true;
    } catch (RuntimeException failure) {
      report.failure(name, describe(failure));
      return false;
    }
  }

  /// Wrong numbers from a device can make the host throw anything.
  private static String describe(RuntimeException failure) {
    return failure instanceof DeviceException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  private static Optional<String> difference(Object actual, Object expected) {
    if (Objects.deepEquals(actual, expected)) {
      return Optional.empty();
    }
    if (actual instanceof Object[] parts && expected instanceof Object[] right) {
      for (int i = 0; i < right.length; i++) {
        if (!Objects.deepEquals(parts[i], right[i])) {
          return difference(parts[i], right[i]);
        }
      }
    }
    if (actual instanceof double[] values && expected instanceof double[] right) {
      int at = Arrays.mismatch(values, right);
      return Optional.of("result " + at + " is " + values[at] + ", not " + right[at]);
    }
    if (actual instanceof float[] values && expected instanceof float[] right) {
      int at = Arrays.mismatch(values, right);
      return Optional.of("result " + at + " is " + values[at] + ", not " + right[at]);
    }
    return Optional.of("the model files differ");
  }

  private static String millis(Duration time) {
    return String.format(Locale.ROOT, "%,.1f ms", (double) time.toNanos() / 1e6);
  }
}
