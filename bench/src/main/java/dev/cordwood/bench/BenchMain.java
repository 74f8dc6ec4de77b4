package dev.cordwood.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/// Trains the models, checks that all engines agree on them, times the engines and prints the
/// table. It takes JMH's options.
public final class BenchMain {
  private static final double TOLERANCE = 1e-5;

  private BenchMain() {}

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    CommandLineOptions given = new CommandLineOptions(args);
    if (given.shouldHelp()) {
      given.showHelp();
      return;
    }
    List<String> allWorkloads = Arrays.stream(Workload.values()).map(Workload::name).toList();
    for (String features : given.getParameter("features").orElse(List.of("28"))) {
      for (String workload : given.getParameter("workload").orElse(allWorkloads)) {
        checkAgreement(
            Workload.valueOf(workload), ScoringBenchmark.rows(Integer.parseInt(features)));
      }
    }
    Options options =
        new OptionsBuilder()
            .parent(given)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .build();
    Runner runner =
        new Runner(
            options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL));
    System.out.println(ScoringReport.of(runner.run()));
  }

  /// A time means nothing unless the engine gave the right answers.
  private static void checkAgreement(Workload workload, SyntheticRows rows) throws IOException {
    float[] expected;
    try (Engine.Session library = Engine.LIBRARY.open(workload, rows)) {
      expected = library.batch.get();
    }
    for (Engine engine : Engine.values()) {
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
