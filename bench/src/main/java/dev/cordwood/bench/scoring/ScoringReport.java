package dev.cordwood.bench.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.engines.Agreement;
import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.Forks;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/// Trains the models, checks that all engines agree on them, times the engines and prints the
/// table. It takes JMH's options, and runs [ScoringBenchmark] unless other suites are named.
///
/// JMH would run all forks of one engine before the next. A shared machine changes speed over
/// minutes, so here the engines take turns, one fork at a time.
public final class ScoringReport {
  private static final int CHECKED_SINGLE_ROWS = 1000;

  private ScoringReport() {}

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    CommandLineOptions given = new CommandLineOptions(args);
    if (given.shouldHelp()) {
      given.showHelp();
      return;
    }
    List<String> suites =
        given.getIncludes().isEmpty()
            ? List.of(ScoringBenchmark.class.getName())
            : given.getIncludes();
    EngineTable table = new EngineTable();
    Map<String, Boolean> ready = new HashMap<>();
    for (BenchmarkListEntry benchmark :
        BenchmarkList.defaultList().find(Forks.log(), suites, given.getExcludes())) {
      for (String features : values(given, benchmark, "features")) {
        for (String workload : values(given, benchmark, "workload")) {
          String model = workload + " " + features;
          if (!ready.containsKey(model)) {
            ready.put(model, isReady(Workload.valueOf(workload), Integer.parseInt(features)));
          }
          int forks = ready.get(model) ? given.getForkCount().orElse(Forks.USUAL) : 0;
          for (int fork = 0; fork < forks; fork++) {
            Forks.run(oneFork(given, benchmark, features, workload)).forEach(table::add);
          }
        }
      }
    }
    System.out.println(table);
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
            .filter(
                engine -> Engine.valueOf(engine).takes(Workload.valueOf(workload), Call.PREDICT))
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

  /// Whether the model can be had. If so, all engines must agree on it, since a time means nothing
  /// otherwise; if not, the output says why.
  public static boolean isReady(Workload workload, int features) throws IOException {
    Optional<String> obstacle = workload.obstacle(features);
    if (obstacle.isPresent()) {
      System.out.println(workload.title() + " is left out: " + obstacle.get() + ".\n");
      return false;
    }
    float[] rows = ScoringBenchmark.rows(workload, features);
    float[] expected = null;
    for (Engine engine : List.of(Engine.LIBRARY, Engine.CORDWOOD, Engine.ONNX_RUNTIME)) {
      if (engine.takes(workload, Call.PREDICT)) {
        try (LoadedEngine loaded = new LoadedEngine(engine, workload, features, rows)) {
          float[] batch = loaded.batch();
          expected = expected == null ? batch.clone() : expected;
          String subject = engine.title + " on " + workload.title();
          Agreement.ROUNDING.check(subject, batch, expected, expected.length);
          float[] singles = new float[CHECKED_SINGLE_ROWS];
          for (int row = 0; row < singles.length; row++) {
            singles[row] = loaded.nextRow();
          }
          Agreement.ROUNDING.check(subject + ", one by one", singles, expected, singles.length);
        }
      }
    }
    return true;
  }
}
