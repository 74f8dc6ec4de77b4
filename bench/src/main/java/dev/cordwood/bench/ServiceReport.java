package dev.cordwood.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/// Prints the service figures of `docs/performance.md` and `docs/scoring/buffers.md`. It takes the
/// names of the tables that are wanted, and then JMH's options.
public final class ServiceReport {
  private static final List<String> TABLES =
      List.of("latency", "live", "batches", "threads", "buffers");

  private final CommandLineOptions given;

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
      List<String> lines =
          switch (table) {
            case "latency" -> report.latency();
            case "live" -> report.live();
            case "batches" -> report.batches();
            case "threads" -> report.threads();
            default -> report.buffers();
          };
      System.out.println(String.join("\n", lines) + "\n");
    }
  }

  private List<String> latency() throws IOException, RunnerException {
    List<String> lines = table("Model | Engine", "p50 | p99 | p99.9");
    for (Workload workload : workloads(Workload.usual())) {
      for (String features : given.getParameter("features").orElse(List.of("28"))) {
        BenchMain.checkAgreement(workload, ScoringBenchmark.rows(Integer.parseInt(features)));
      }
      ChainedOptionsBuilder options =
          options(ScoringBenchmark.class, "oneRow", workload).mode(Mode.SampleTime);
      for (RunResult run : run(options)) {
        String engine =
            switch (Engine.valueOf(run.getParams().getParam("engine"))) {
              case CORDWOOD -> "Cordwood";
              case LIBRARY -> "Library";
              case ONNX_RUNTIME -> "ONNX Runtime";
            };
        lines.add(format("| %s | %s | %s |", workload.title(), engine, percentiles(run)));
      }
    }
    return lines;
  }

  private List<String> live() throws RunnerException {
    List<String> lines = table("Model | Live scorer", "p50 | p99 | p99.9");
    for (Workload workload : workloads(Workload.XGBOOST_DEPTH_6)) {
      for (RunResult run : run(options(LiveBenchmark.class, "oneRow", workload))) {
        boolean swapping = Boolean.parseBoolean(run.getParams().getParam("swapping"));
        String state = swapping ? "Swapping without pause" : "At rest";
        lines.add(format("| %s | %s | %s |", workload.title(), state, percentiles(run)));
      }
    }
    return lines;
  }

  private List<String> batches() throws RunnerException {
    List<Workload> workloads = workloads(Workload.usual());
    SortedMap<Integer, List<DuelResult>> bySize = new TreeMap<>();
    for (Workload workload : workloads) {
      RunResult run = run(options(BatchSizeBenchmark.class, "batches", workload)).getFirst();
      DuelResult.byBatchRows(run)
          .forEach(
              (size, duel) -> bySize.computeIfAbsent(size, key -> new ArrayList<>()).add(duel));
    }
    List<String> titles = workloads.stream().map(Workload::title).toList();
    List<String> lines = table("Rows", String.join(" | ", titles) + " | Bytes a call");
    for (Map.Entry<Integer, List<DuelResult>> size : bySize.entrySet()) {
      List<String> cells =
          size.getValue().stream()
              .map(duel -> format("%,.0f (%.2fx)", duel.nanosPerRow(), duel.speedUp()))
              .toList();
      double bytes = size.getValue().stream().mapToDouble(DuelResult::bytesPerCall).max().orElse(0);
      lines.add(format("| %,d | %s | %.0f |", size.getKey(), String.join(" | ", cells), bytes));
    }
    return lines;
  }

  private List<String> threads() throws RunnerException {
    List<String> lines = table("Model", "A row | `threads(2)` | Two callers | Bytes a call");
    for (Workload workload : workloads(Workload.usual())) {
      ChainedOptionsBuilder options =
          options(ThreadsBenchmark.class, "threads", workload)
              .forks(given.getForkCount().orElse(3));
      SortedMap<Integer, DuelResult> duels = DuelResult.byBatchRows(run(options).getFirst());
      DuelResult one = duels.firstEntry().getValue();
      DuelResult two = duels.lastEntry().getValue();
      lines.add(
          format(
              "| %s | %,.0f ns | %.2fx | %.2fx | %.0f |",
              workload.title(),
              one.nanosPerRow(),
              one.speedUp(),
              two.speedUp(),
              one.bytesPerCall()));
    }
    return lines;
  }

  private List<String> buffers() throws RunnerException {
    List<String> lines = table("Model | Rows in", "A row | Speed beside an array | Bytes a call");
    for (Workload workload : workloads(Workload.XGBOOST_DEPTH_6)) {
      for (RunResult run : run(options(BuffersBenchmark.class, "batch", workload))) {
        DuelResult duel = DuelResult.byBatchRows(run).firstEntry().getValue();
        lines.add(
            format(
                "| %s | %s | %,.0f ns | %.2fx | %.0f |",
                workload.title(),
                run.getParams().getParam("place"),
                duel.nanosPerRow(),
                duel.speedUp(),
                duel.bytesPerCall()));
      }
    }
    return lines;
  }

  private List<Workload> workloads(Workload... defaults) {
    Collection<String> named = given.getParameter("workload").orElse(List.of());
    return named.isEmpty() ? List.of(defaults) : named.stream().map(Workload::valueOf).toList();
  }

  private ChainedOptionsBuilder options(Class<?> suite, String method, Workload workload) {
    return new OptionsBuilder()
        .parent(given)
        .include(Pattern.quote(suite.getName() + "." + method) + "$")
        .param("workload", workload.name())
        .forks(given.getForkCount().orElse(1))
        .shouldFailOnError(true);
  }

  private static List<RunResult> run(ChainedOptionsBuilder options) throws RunnerException {
    return List.copyOf(
        new Runner(
                options.build(),
                OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
            .run());
  }

  private static String percentiles(RunResult run) {
    Statistics nanos = run.getPrimaryResult().getStatistics();
    return format(
        "%.1f us | %.1f us | %.1f us",
        nanos.getPercentile(50) / 1e3,
        nanos.getPercentile(99) / 1e3,
        nanos.getPercentile(99.9) / 1e3);
  }

  /// The head of a Markdown table, whose columns of numbers come last.
  private static List<String> table(String words, String numbers) {
    return new ArrayList<>(
        List.of(
            "| " + words + " | " + numbers + " |",
            "|"
                + words.replaceAll("[^|]+", "---")
                + "|"
                + numbers.replaceAll("[^|]+", "--:")
                + "|"));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is no dependency of this project.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
