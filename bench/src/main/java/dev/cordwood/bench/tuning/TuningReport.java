package dev.cordwood.bench.tuning;

import static dev.cordwood.bench.support.MarkdownTable.number;

import dev.cordwood.bench.support.MarkdownTable;
import dev.cordwood.bench.support.Variables;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.tuning.Trial;
import dev.cordwood.trainer.tuning.Tuner;
import dev.cordwood.trainer.tuning.Tuning;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/// Tunes on four rows in five, and measures the result and the defaults on the fifth.
@Command(name = "bin/bench tuning", mixinStandardHelpOptions = true)
public final class TuningReport implements Callable<Integer> {
  private record Task(String name, String target) {}

  private static final List<Task> TASKS =
      List.of(
          new Task("adult", "income"),
          new Task("california_housing", "median_house_value"),
          new Task("higgs_7000", "label"),
          new Task("dna_splice", "LABEL"));

  @Option(names = "--trials", description = "Default: 30.")
  private int trials = 30;

  @Option(names = "--seed", description = "Default: 0.")
  private long seed;

  @Option(names = "--threads", description = "Default: 2.")
  private int threads = 2;

  @Option(names = "--data", split = ",", description = "Only these data sets, such as adult.")
  private List<String> only = List.of();

  private TuningReport() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new TuningReport()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Path folder = Path.of(Variables.get("CORDWOOD_SHARED").orElse(""), "data");
    if (!Files.isDirectory(folder)) {
      System.err.println("cordwood: set CORDWOOD_SHARED to the folder that holds data/");
      return 2;
    }
    MarkdownTable table =
        new MarkdownTable(
            "Data", "Metric", "Defaults:", "Tuned:", "Change:", "Trials dropped:", "Seconds:");
    for (Task task : TASKS) {
      if (only.isEmpty() || only.contains(task.name())) {
        table.add(compare(task, Files.readAllLines(folder.resolve(task.name() + ".csv"))));
      }
    }
    System.out.print(table);
    return 0;
  }

  private String[] compare(Task task, List<String> lines) {
    try (TrainingTable table =
        TrainingTable.builder(part(task, lines, row -> row % 5 != 4))
            .target(task.target())
            .open()) {
      Dataset rows = table.dataset();
      Dataset unseen = table.datasetOf(part(task, lines, row -> row % 5 == 4));
      GbdtTrainer defaults =
          GbdtTrainer.builder().loss(table.loss()).seed(seed).threads(threads).build();
      long start = System.nanoTime();
      Tuning tuning = Tuner.builder(defaults).trials(trials).build().tune(rows);
      double seconds = (System.nanoTime() - start) / 1e9;
      System.err.println(task.name() + ": " + tuning.settings());
      double before = measure(defaults, rows, unseen, tuning.metric());
      double after = measure(tuning.trainer(), rows, unseen, tuning.metric());
      return new String[] {
        task.name(),
        tuning.metric().name(),
        number("%.5g", before),
        number("%.5g", after),
        number("%+.1f%%", 100 * (after / before - 1)),
        tuning.trials().stream().filter(Trial::pruned).count() + " of " + tuning.trials().size(),
        number("%.0f", seconds)
      };
    }
  }

  private static double measure(GbdtTrainer trainer, Dataset rows, Dataset unseen, Metric<?> by) {
    try (Forest forest = trainer.train(rows)) {
      return Evaluation.of(forest, unseen).measure(by);
    }
  }

  /// The header and some rows, which count from 0.
  private static TableSource part(Task task, List<String> lines, IntPredicate rows) {
    String text =
        IntStream.range(0, lines.size())
            .filter(line -> line == 0 || rows.test(line - 1))
            .mapToObj(lines::get)
            .collect(Collectors.joining("\n"));
    return TableSource.of(
        new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), task.name());
  }
}
