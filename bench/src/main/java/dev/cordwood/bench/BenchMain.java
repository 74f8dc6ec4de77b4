package dev.cordwood.bench;

import static java.util.Objects.requireNonNull;

import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/// Trains the models, checks that all engines agree on them, times the engines and prints the
/// table. It takes JMH's options, and runs [ScoringBenchmark] unless other suites are named.
///
/// JMH would run all forks of one engine before the next. A shared machine changes speed over
/// minutes, so here the engines take turns, one fork at a time.
public final class BenchMain {
  private static final double TOLERANCE = 1e-5;
  private static final int DEFAULT_FORKS = 3;

  private BenchMain() {}

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    CommandLineOptions given = new CommandLineOptions(args);
    if (given.shouldHelp()) {
      given.showHelp();
      return;
    }
    OutputFormat log = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL);
    List<String> suites =
        given.getIncludes().isEmpty()
            ? List.of(ScoringBenchmark.class.getName())
            : given.getIncludes();
    Report report = new Report();
    Set<String> checked = new HashSet<>();
    for (BenchmarkListEntry benchmark :
        BenchmarkList.defaultList().find(log, suites, given.getExcludes())) {
      for (String features : values(given, benchmark, "features")) {
        for (String workload : values(given, benchmark, "workload")) {
          if (checked.add(workload + features)) {
            Workload model = Workload.valueOf(workload);
            checkAgreement(model, ScoringBenchmark.rows(model, Integer.parseInt(features)));
          }
          for (int fork = 0; fork < given.getForkCount().orElse(DEFAULT_FORKS); fork++) {
            new Runner(oneFork(given, benchmark, features, workload), log)
                .run()
                .forEach(report::add);
          }
        }
      }
    }
    System.out.println(report.table());
    System.err.println(
        "A chart is in "
            + Files.writeString(Workload.folder().resolve("speed.svg"), report.chart()));
  }

  private static Collection<String> values(
      Options given, BenchmarkListEntry benchmark, String parameter) {
    return given
        .getParameter(parameter)
        .orElse(List.of(requireNonNull(benchmark.getParams().get().get(parameter))));
  }

  /// Includes add up with the given ones, so all other benchmarks are excluded.
  private static Options oneFork(
      Options given, BenchmarkListEntry benchmark, String features, String workload) {
    String[] engines =
        values(given, benchmark, "engine").stream()
            .filter(engine -> Engine.valueOf(engine).takes(Workload.valueOf(workload)))
            .toArray(String[]::new);
    return new OptionsBuilder()
        .parent(given)
        .param("engine", engines)
        .exclude("^(?!" + Pattern.quote(benchmark.getUsername()) + "$)")
        .param("features", features)
        .param("workload", workload)
        .forks(1)
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .build();
  }

  /// A time means nothing unless the engine gave the right answers.
  static void checkAgreement(Workload workload, SyntheticRows rows) throws IOException {
    float[] expected;
    try (Engine.Session library = Engine.LIBRARY.open(workload, rows)) {
      expected = library.batch.get();
    }
    for (Engine engine :
        Arrays.stream(Engine.values()).filter(each -> each.takes(workload)).toList()) {
      try (Engine.Session session = engine.open(workload, rows)) {
        float[] scores = session.batch.get();
        for (int row = 0; row < expected.length; row++) {
          double single = row % 10 == 0 ? session.single.applyAsDouble(row) : expected[row];
          double error =
              Math.max(Math.abs(scores[row] - expected[row]), Math.abs(single - expected[row]));
          if (!(error <= TOLERANCE)) {
            throw new IllegalStateException(
                engine + " is off by " + error + " on row " + row + " of " + workload.title());
          }
        }
      }
    }
  }
}
