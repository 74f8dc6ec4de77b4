package dev.cordwood.bench.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.support.Forks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;

/// `bin/bench training`: [TrainingBenchmark], with the trainers taking turns one fork at a time.
/// With the argument `growth`, time and memory at one and ten times the rows instead.
public final class TrainingReport {

  private TrainingReport() {}

  public static void main(String[] args)
      throws CommandLineOptionException, RunnerException, IOException, InterruptedException {
    if (List.of(args).equals(List.of("growth"))) {
      System.out.println(
          "| Rows | Time | Most memory held | Allowed | Peak of the process |\n|--:|--:|--:|--:|--:|");
      grow(TrainingBenchmark.ROWS);
      grow(10 * TrainingBenchmark.ROWS);
    } else {
      compare(new CommandLineOptions(args));
    }
  }

  private static void compare(Options given) throws RunnerException {
    Map<String, List<RunResult>> forks =
        Forks.inTurns(TrainingBenchmark.class, given, params -> params.getParam("trainer"));
    List<RunResult> ours = requireNonNull(forks.get(Trainers.CORDWOOD.name()));
    System.out.println(
        "| Trainer | Seconds in each fork | Over Cordwood's | AUC |\n|---|---|---|--:|");
    forks.forEach(
        (trainer, results) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.4f |%n",
                trainer,
                Forks.each(results.size(), "%.2f", fork -> Forks.score(results.get(fork)) / 1000),
                Forks.ratios(results, ours),
                Forks.counter(results.getFirst(), "auc")));
  }

  /// A tight heap keeps the batches' garbage out of the figures.
  private static void grow(int rows) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run =
        new ProcessBuilder(
                java,
                "--add-modules=jdk.incubator.vector",
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-Xmx" + TrainingGrowth.heapLimit(rows),
                "-Xms16m",
                "-Xmn12m",
                "-cp",
                System.getProperty("java.class.path"),
                TrainingGrowth.class.getName(),
                "" + rows)
            .inheritIO()
            .start();
    if (run.waitFor() != 0) {
      throw new IllegalStateException("training on " + rows + " rows failed");
    }
  }
}
