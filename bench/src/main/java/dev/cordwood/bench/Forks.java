package dev.cordwood.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/// Runs a JMH class one fork at a time, so that its cases take turns on a machine whose speed keeps
/// changing.
final class Forks {
  private static final int FORKS = 3;

  private Forks() {}

  /// Each case's result in each fork, by the key that `caseOf` gives it, in JMH's order.
  static <K> Map<K, List<RunResult>> inTurns(
      Class<?> benchmark, Options given, Function<BenchmarkParams, K> caseOf)
      throws RunnerException {
    Options oneFork =
        new OptionsBuilder()
            .parent(given)
            .include(benchmark.getName())
            .forks(1)
            .shouldFailOnError(true)
            .build();
    Map<K, List<RunResult>> forks = new LinkedHashMap<>();
    for (int fork = 0; fork < given.getForkCount().orElse(FORKS); fork++) {
      for (RunResult result :
          new Runner(
                  oneFork, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
              .run()) {
        forks
            .computeIfAbsent(caseOf.apply(result.getParams()), key -> new ArrayList<>())
            .add(result);
      }
    }
    return forks;
  }

  static double score(RunResult result) {
    return result.getPrimaryResult().getScore();
  }

  static double medianScore(List<RunResult> forks) {
    return Report.median(forks.stream().map(Forks::score).toList());
  }

  static double counter(RunResult result, String name) {
    return requireNonNull(result.getSecondaryResults().get(name)).getStatistics().getMean();
  }

  /// The other's time over ours, in each fork.
  static String ratios(List<RunResult> other, List<RunResult> ours) {
    return each(ours.size(), "%.2f", fork -> score(other.get(fork)) / score(ours.get(fork)));
  }

  static String each(int forks, String format, IntToDoubleFunction value) {
    return IntStream.range(0, forks)
        .mapToObj(fork -> String.format(Locale.ROOT, format, value.applyAsDouble(fork)))
        .collect(Collectors.joining(", "));
  }
}
