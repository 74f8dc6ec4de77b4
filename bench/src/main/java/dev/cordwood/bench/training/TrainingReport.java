package dev.cordwood.bench.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.support.Forks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/// `bin/bench training`: [TrainingBenchmark], with the trainers taking turns one fork at a time.
/// `-p task=WIDE` takes one task. With the argument `growth`, time and memory at one and ten times
/// the rows instead.
public final class TrainingReport {

  private TrainingReport() {}

  public static void main(String[] args)
      throws CommandLineOptionException, RunnerException, IOException, InterruptedException {
    if (List.of(args).equals(List.of("growth"))) {
      System.out.println(
          "| Rows | Time | Most memory held | Allowed | Peak of the process |\n|--:|--:|--:|--:|--:|");
      grow(TrainingTask.LARGE.rowCount);
      grow(10 * TrainingTask.LARGE.rowCount);
    } else {
      compare(new CommandLineOptions(args));
    }
  }

  private static void compare(Options given) throws RunnerException {
    List<TrainingTask> tasks =
        given.getParameter("task").hasValue()
            ? given.getParameter("task").get().stream().map(TrainingTask::valueOf).toList()
            : List.of(TrainingTask.values());
    StringBuilder table =
        new StringBuilder(
            "| Data | Trainer | Seconds in each fork | Over Cordwood's | Log loss | AUC |\n|---|---|---|---|--:|--:|\n");
    for (TrainingTask task : tasks) {
      Map<String, List<RunResult>> forks = run(task, given);
      List<RunResult> ours = requireNonNull(forks.get(Trainers.CORDWOOD.name()));
      forks.forEach(
          (trainer, results) ->
              table.append(
                  String.format(
                      Locale.ROOT,
                      "| %s | %s | %s | %s | %.4f | %s |%n",
                      task.title,
                      trainer,
                      Forks.each(
                          results.size(), "%.2f", fork -> Forks.score(results.get(fork)) / 1000),
                      Forks.ratios(results, ours),
                      Forks.counter(results.getFirst(), "logLoss"),
                      task.classCount() == 2
                          ? String.format(
                              Locale.ROOT, "%.4f", Forks.counter(results.getFirst(), "auc"))
                          : "")));
    }
    System.out.print(table);
  }

  private static Map<String, List<RunResult>> run(TrainingTask task, Options given)
      throws RunnerException {
    String[] trainers =
        Arrays.stream(Trainers.values())
            .filter(trainer -> trainer.takes(task))
            .map(Trainers::name)
            .toArray(String[]::new);
    Options options =
        new OptionsBuilder()
            .parent(given)
            .param("task", task.name())
            .param("trainer", trainers)
            .build();
    return Forks.inTurns(TrainingBenchmark.class, options, params -> params.getParam("trainer"));
  }

  /// A tight heap keeps the batches' garbage out of the figures.
  private static void grow(int rows) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run =
        new ProcessBuilder(
                java,
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=ALL-UNNAMED",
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
