package dev.cordwood.bench.service;

import dev.cordwood.bench.duel.Duel;
import dev.cordwood.bench.duel.DuelTable;
import dev.cordwood.bench.duel.Duels;
import dev.cordwood.bench.duel.Job;
import dev.cordwood.bench.duel.Launcher;
import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.scoring.ScoringBenchmark;
import dev.cordwood.bench.scoring.ScoringReport;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.util.Statistics;

/// Prints the service figures of `docs/performance.md` and `docs/scoring/buffers.md`. It takes the
/// names of the tables that are wanted, and then JMH's options.
public final class ServiceReport {
  private static final List<String> TABLES =
      List.of("latency", "live", "models", "threads", "buffers");

  private static final int LARGE_BATCH = 65_536;

  /// What Agrona and Chronicle need of a JVM.
  private static final List<String> BUFFER_OPTIONS =
      List.of(
          "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
          "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
          "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
          "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
          "-Dsun.misc.unsafe.memory.access=allow",
          "-Dchronicle.analytics.disable=true");

  private final CommandLineOptions given;
  private boolean hasFailed;

  private ServiceReport(CommandLineOptions given) {
    this.given = given;
  }

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    List<String> wanted = Arrays.stream(args).takeWhile(TABLES::contains).toList();
    CommandLineOptions given =
        new CommandLineOptions(Arrays.copyOfRange(args, wanted.size(), args.length));
    if (!given.getIncludes().isEmpty() || given.shouldHelp()) {
      System.err.println("usage: bin/bench service [TABLE...] [JMH options]; tables: " + TABLES);
      System.exit(given.shouldHelp() ? 0 : 2);
    }
    ServiceReport report = new ServiceReport(given);
    for (String table : wanted.isEmpty() ? TABLES : wanted) {
      System.out.println(
          switch (table) {
            case "latency" -> report.latency();
            case "live" -> report.live();
            case "models" ->
                ManyModelsBenchmark.run(List.copyOf(given.getJvmArgsAppend().orElse(List.of())));
            case "threads" -> report.threads();
            default -> report.buffers();
          });
    }
    System.exit(report.hasFailed ? 1 : 0);
  }

  private String latency() throws IOException, RunnerException {
    MarkdownTable table = percentileTable("Engine");
    for (Workload workload : workloads(Workload.numeric())) {
      boolean isReady = true;
      for (String features : given.getParameter("features").orElse(List.of("28"))) {
        isReady &= ScoringReport.isReady(workload, Integer.parseInt(features));
      }
      for (RunResult run :
          isReady ? sample(ScoringBenchmark.class, workload) : List.<RunResult>of()) {
        addPercentiles(
            table, workload, Engine.valueOf(run.getParams().getParam("engine")).title, run);
      }
    }
    return table.toString();
  }

  private String live() throws RunnerException {
    MarkdownTable table = percentileTable("Live scorer");
    for (Workload workload : workloads(List.of(Workload.XGBOOST_DEPTH_6))) {
      for (RunResult run : sample(LiveBenchmark.class, workload)) {
        boolean swapping = Boolean.parseBoolean(run.getParams().getParam("swapping"));
        addPercentiles(table, workload, swapping ? "Swapping without pause" : "At rest", run);
      }
    }
    return table.toString();
  }

  private String threads() {
    List<Duel> duels = againstArrays(Workload.numeric(), Call.TWO_THREADS, Call.TWO_CALLERS);
    return render(DuelTable.of("Two threads", "One thread", duels), List.of());
  }

  private String buffers() {
    List<Duel> duels =
        againstArrays(List.of(Workload.XGBOOST_DEPTH_6), Call.AGRONA, Call.CHRONICLE);
    return render(DuelTable.of("Rows in a buffer", "From an array", duels), BUFFER_OPTIONS);
  }

  private List<Duel> againstArrays(List<Workload> usualModels, Call... calls) {
    Job baseline = new Job(Call.PREDICT, LARGE_BATCH);
    return workloads(usualModels).stream()
        .flatMap(
            model ->
                Arrays.stream(calls)
                    .map(call -> Duel.of(model, new Job(call, LARGE_BATCH), baseline)))
        .toList();
  }

  private String render(DuelTable table, List<String> jvmOptions) {
    List<String> options = new ArrayList<>(jvmOptions);
    options.addAll(given.getJvmArgsAppend().orElse(List.of()));
    Duels run =
        new Duels(table.duels(), new Launcher(options), given.getForkCount().orElse(Forks.USUAL));
    String text = table.render(run);
    hasFailed |= !run.failures().isEmpty();
    return text;
  }

  private List<Workload> workloads(List<Workload> usual) {
    Collection<String> named = given.getParameter("workload").orElse(List.of());
    return named.isEmpty() ? usual : named.stream().map(Workload::valueOf).toList();
  }

  /// Samples the times of a suite's `oneRow`.
  private List<RunResult> sample(Class<?> suite, Workload workload) throws RunnerException {
    return Forks.run(
        new OptionsBuilder()
            .parent(given)
            .include(Pattern.quote(suite.getName() + ".oneRow") + "$")
            .param("workload", workload.name())
            .mode(Mode.SampleTime)
            .forks(given.getForkCount().orElse(1))
            .shouldFailOnError(true)
            .build());
  }

  private static MarkdownTable percentileTable(String caseHeading) {
    return new MarkdownTable("Model", caseHeading, "p50:", "p99:", "p99.9:");
  }

  private static void addPercentiles(
      MarkdownTable table, Workload workload, String name, RunResult run) {
    Statistics nanos = run.getPrimaryResult().getStatistics();
    DoubleFunction<String> micros =
        percent -> MarkdownTable.number("%.1f us", nanos.getPercentile(percent) / 1e3);
    table.add(workload.title(), name, micros.apply(50), micros.apply(99), micros.apply(99.9));
  }
}
