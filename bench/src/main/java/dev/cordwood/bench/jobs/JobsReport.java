package dev.cordwood.bench.jobs;

import dev.cordwood.bench.jobs.Contender.Cost;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import dev.cordwood.bench.support.Python;
import dev.cordwood.bench.support.Variables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/// `bin/bench jobs`: runs each [WholeJob]'s contenders in turns, checks that their answers agree,
/// and prints their medians.
@Command(
    name = "bin/bench jobs",
    description = "Times whole processes beside a Python script, xgboost4j and the last release.",
    sortOptions = false)
public final class JobsReport implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "JOB", description = "${COMPLETION-CANDIDATES}. The default is all.")
  private List<WholeJob> jobs = new ArrayList<>();

  @Option(
      names = {"-t", "--turns"},
      description = "How many times each process runs (default: ${DEFAULT-VALUE}).")
  private int turns = Forks.USUAL;

  @Option(names = "--no-release", description = "Leave out the last release.")
  private boolean noRelease;

  @Option(names = "--java", paramLabel = "FOLDER", description = "The home of the Java to time.")
  private Path javaHome = Path.of(System.getProperty("java.home"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  private JobsReport() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new JobsReport()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (turns < 1) {
      throw new ParameterException(spec.commandLine(), "--turns must be at least 1");
    }
    Optional<String> obstacle = Python.TRAINERS.obstacle();
    if (obstacle.isPresent()) {
      System.err.println("To time whole jobs, " + obstacle.get() + ".");
      return 1;
    }
    ModelFolder.path();
    Installs installs =
        new Installs(
            Path.of(System.getProperty("cordwood.bench.command", "cli/target/cordwood")),
            Variables.get("CORDWOOD_RELEASE").filter(unused -> !noRelease).map(Path::of),
            javaHome);
    installs.prepare();
    MarkdownTable table =
        new MarkdownTable("Job", "Process", "Wall s:", "CPU s:", "Peak MB:", "Speed-up:");
    for (WholeJob job : jobs.isEmpty() ? List.of(WholeJob.values()) : jobs) {
      List<Contender> contenders = job.contenders(installs);
      System.err.println("Timing " + job.title);
      List<List<Cost>> costs = runInTurns(contenders);
      compareAnswers(contenders);
      for (int i = 0; i < contenders.size(); i++) {
        List<Cost> own = costs.get(i);
        table.add(
            i == 0 ? job.title : "",
            contenders.get(i).name(),
            median("%.2f", own, Cost::wallSeconds),
            median("%.2f", own, Cost::cpuSeconds),
            median("%,.0f", own, cost -> cost.peakBytes() / 1e6),
            i == 0 ? "" : speedUp(costs.getFirst(), own));
      }
    }
    System.out.println(table);
    return 0;
  }

  /// Every other turn is backwards, so that no process always follows the same one.
  private List<List<Cost>> runInTurns(List<Contender> contenders) throws IOException {
    int count = contenders.size();
    List<List<Cost>> costs = Stream.<List<Cost>>generate(ArrayList::new).limit(count).toList();
    for (int turn = 0; turn < turns; turn++) {
      for (int place = 0; place < count; place++) {
        int next = turn % 2 == 0 ? place : count - 1 - place;
        costs.get(next).add(contenders.get(next).run());
      }
    }
    return costs;
  }

  private static void compareAnswers(List<Contender> contenders) throws IOException {
    List<String> files =
        contenders.stream().flatMap(each -> each.answers().stream()).map(Path::toString).toList();
    if (!files.isEmpty()) {
      List<String> command = new ArrayList<>(Python.TRAINERS.command("job_files.py", "compare"));
      command.addAll(files);
      Contender.outputOf(new ProcessBuilder(command));
    }
  }

  private static String median(String format, List<Cost> costs, ToDoubleFunction<Cost> figure) {
    return MarkdownTable.number(
        format, Forks.median(costs.stream().map(figure::applyAsDouble).toList()));
  }

  /// The median of each turn's ratio, since the machine's speed changes between turns.
  private static String speedUp(List<Cost> baseline, List<Cost> own) {
    List<Double> ratios =
        IntStream.range(0, own.size())
            .mapToObj(turn -> baseline.get(turn).wallSeconds() / own.get(turn).wallSeconds())
            .toList();
    return MarkdownTable.number("%.1fx", Forks.median(ratios));
  }
}
