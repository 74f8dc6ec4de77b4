package dev.cordwood.bench.calls;

import dev.cordwood.bench.duel.Duel;
import dev.cordwood.bench.duel.DuelResult;
import dev.cordwood.bench.duel.DuelTable;
import dev.cordwood.bench.duel.Duels;
import dev.cordwood.bench.duel.Launcher;
import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.Forks;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/// `bin/bench calls`: prints each [Topic]'s tables as they finish, and draws the README's chart.
@Command(
    name = "bin/bench calls",
    description = "Times calls of each size beside the last release and the peers.",
    sortOptions = false)
public final class CallsReport implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TABLE", description = "${COMPLETION-CANDIDATES}. The default is all.")
  private List<Topic> topics = new ArrayList<>();

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "MODEL",
      description = "In place of each table's own: ${COMPLETION-CANDIDATES}.")
  private List<Workload> models = new ArrayList<>();

  @Option(
      names = "--sizes",
      split = ",",
      paramLabel = "ROWS",
      description = "The rows in a call, in place of each table's own.")
  private List<Integer> sizes = new ArrayList<>();

  @Option(
      names = {"-f", "--forks"},
      description = "How many times Cordwood's JVMs are started anew (default: ${DEFAULT-VALUE}).")
  private int forks = Forks.USUAL;

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      description = "For every engine's JVM, such as --jvm-option=-XX:UseAVX=2.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  private CallsReport() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new CallsReport()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (forks < 1 || sizes.stream().anyMatch(size -> size < 1)) {
      throw new ParameterException(spec.commandLine(), "--forks and --sizes must be at least 1");
    }
    List<DuelTable> tables = new ArrayList<>();
    for (Topic topic : topics.isEmpty() ? List.of(Topic.values()) : topics) {
      tables.addAll(
          topic.tables(
              models.isEmpty() ? topic.usualModels() : models,
              sizes.isEmpty() ? topic.usualSizes() : sizes));
    }
    List<Duel> duels = tables.stream().flatMap(table -> table.duels().stream()).toList();
    Duels run = new Duels(duels, new Launcher(jvmOptions), forks);
    tables.forEach(table -> System.out.println(table.render(run)));
    drawChart(duels, run);
    run.failures().forEach(System.err::println);
    return run.failures().isEmpty() ? 0 : 1;
  }

  private static void drawChart(List<Duel> duels, Duels run) throws IOException {
    RatioChart chart = new RatioChart("Times as fast as the model's own library, on one thread");
    for (Duel duel : duels) {
      int rows = duel.challenger().job().rows();
      if (duel.baseline().engine() == Engine.LIBRARY
          && duel.challenger().job().call() == Call.PREDICT
          && (rows == Topic.TYPICAL || rows == Topic.BATCH)) {
        chart.add(
            duel.workload().title(),
            String.format(Locale.ROOT, "%,d rows a call", rows),
            DuelResult.over(run.results(duel)).speedUp());
      }
    }
    if (!chart.isEmpty()) {
      System.err.println(
          "A chart is in " + Files.writeString(ModelFolder.resolve("speed.svg"), chart.svg()));
    }
  }
}
