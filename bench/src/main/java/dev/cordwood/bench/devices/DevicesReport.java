package dev.cordwood.bench.devices;

import dev.cordwood.bench.scoringcounts.ScoringCounts;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.trainingcounts.TrainingCounts;
import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceStatus;
import dev.cordwood.kernels.offload.Accelerator.Traffic;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/// Prints the counts that hold for any device, beside their targets. Then it checks that each
/// usable back end gives the CPU's answers, times it with [DeviceBenchmark], and prints the times
/// beside the bytes copied. It takes JMH's options, such as `-p rows=2000000`.
public final class DevicesReport {
  /// `repeats` is how many of the titled things one call of the benchmark does.
  private record Line(
      String title, String benchmark, int repeats, Supplier<DeviceBenchmark.Work> work) {}

  private record Trial(Object answer, Traffic copied) {}

  private static final List<Line> LINES =
      List.of(
          new Line("Scoring, 500 trees of depth 6", "scoring", 1, DeviceBenchmark.Scoring::new),
          new Line("Root histogram", "rootHistogram", 1, DeviceBenchmark.RootHistogram::new),
          new Line(
              "One round, 63 leaves, GOSS",
              "rounds",
              DeviceBenchmark.ROUNDS_PER_SHOT,
              DeviceBenchmark.Rounds::new));

  private DevicesReport() {}

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    CommandLineOptions given = new CommandLineOptions(args);
    if (given.shouldHelp()) {
      given.showHelp();
      return;
    }
    List<Device> devices = new ArrayList<>();
    for (Device device : List.of(Device.CPU, Device.OPENCL, Device.CUDA)) {
      DeviceStatus status = device.status();
      System.out.println(
          device + (status.usable() ? ": " : " is left out: ") + status.description());
      if (status.usable()) {
        devices.add(device);
      }
    }
    System.out.println("\n" + ScoringCounts.report());
    System.out.println(TrainingCounts.report());
    for (String rows : given.getParameter("rows").orElse(List.of(DeviceBenchmark.DEFAULT_ROWS))) {
      System.out.println(table(given, devices, Integer.parseInt(rows)));
    }
  }

  private static String table(Options given, List<Device> devices, int rows)
      throws IOException, RunnerException {
    StringBuilder table =
        new StringBuilder("\n%d rows of %d features\n\n".formatted(rows, DeviceBenchmark.FEATURES))
            .append("| Work | Back end | Milliseconds | Bytes to the device | Bytes back |\n")
            .append("|---|---|--:|--:|--:|\n");
    for (Line line : LINES) {
      Object expected = trial(line, Device.CPU, rows).answer;
      for (Device device : devices) {
        Trial trial = trial(line, device, rows);
        if (!Objects.deepEquals(trial.answer, expected)) {
          throw new IllegalStateException(device + " differs from the CPU in: " + line.title);
        }
        Result<?> time = time(given, line, device, rows);
        table.append(
            String.format(
                Locale.ROOT,
                "| %s | %s | %,.1f (%,.1f to %,.1f) | %,d | %,d |\n",
                line.title,
                label(device),
                time.getScore() / line.repeats,
                time.getStatistics().getMin() / line.repeats,
                time.getStatistics().getMax() / line.repeats,
                trial.copied.toDevice() / line.repeats,
                trial.copied.toHost() / line.repeats));
      }
    }
    return table.toString();
  }

  private static String label(Device device) {
    boolean onProcessor = device.status().description().contains("not a GPU");
    return device + (onProcessor ? " (a CPU figure)" : "");
  }

  private static Trial trial(Line line, Device device, int rows) throws IOException {
    try (DeviceBenchmark.Work work = line.work.get()) {
      work.device = device;
      work.rows = rows;
      work.open();
      Traffic before = traffic(device);
      Object answer = work.run();
      Traffic copied = traffic(device).since(before);
      return new Trial(answer instanceof TrainingRun run ? run.margins() : answer, copied);
    }
  }

  private static Traffic traffic(Device device) {
    return device == Device.CPU ? Traffic.NONE : Accelerators.require(device).traffic();
  }

  private static Result<?> time(Options given, Line line, Device device, int rows)
      throws RunnerException {
    Options options =
        new OptionsBuilder()
            .parent(given)
            .include("DeviceBenchmark\\." + line.benchmark + "$")
            .param("device", device.name())
            .param("rows", Integer.toString(rows))
            .shouldFailOnError(true)
            .build();
    return Forks.run(options).getFirst().getPrimaryResult();
  }
}
