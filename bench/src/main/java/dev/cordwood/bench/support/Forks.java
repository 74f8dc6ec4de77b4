package dev.cordwood.bench.support;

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
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/// Runs a JMH class one fork at a time, so that its cases take turns on a machine whose speed keeps
/// changing, and sums up figures over forks.
public final class Forks {
  public static final int USUAL = 3;

  private Forks() {}

  /// Each case's result in each fork, by the key that `caseOf` gives it, in JMH's order.
  public static <K> Map<K, List<RunResult>> inTurns(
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
    for (int fork = 0; fork < given.getForkCount().orElse(USUAL); fork++) {
      for (RunResult result : run(oneFork)) {
        forks
            .computeIfAbsent(caseOf.apply(result.getParams()), key -> new ArrayList<>())
            .add(result);
      }
    }
    return forks;
  }

  /// JMH's log goes to standard error, which leaves standard output to the tables.
  public static List<RunResult> run(Options options) throws RunnerException {
    return List.copyOf(new Runner(options, log()).run());
  }

  public static OutputFormat log() {
    return OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL);
  }

  /// NaN if there are no values.
  public static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return sorted.isEmpty()
        ? Double.NaN
        : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  public static double score(RunResult result) {
    return result.getPrimaryResult().getScore();
  }

  public static double medianScore(List<RunResult> forks) {
    return median(forks.stream().map(Forks::score).toList());
  }

  public static double counter(RunResult result, String name) {
    return requireNonNull(result.getSecondaryResults().get(name)).getStatistics().getMean();
  }

  /// The other's time over ours, in each fork.
  public static String ratios(List<RunResult> other, List<RunResult> ours) {
    return each(ours.size(), "%.2f", fork -> score(other.get(fork)) / score(ours.get(fork)));
  }

  public static String each(int forks, String format, IntToDoubleFunction value) {
    return IntStream.range(0, forks)
        .mapToObj(fork -> String.format(Locale.ROOT, format, value.applyAsDouble(fork)))
        .collect(Collectors.joining(", "));
  }
}
