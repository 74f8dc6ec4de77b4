package dev.cordwood.bench.learners;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.support.Forks;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/// `bin/bench learners`: rows a second for each companion learner, at one and ten times the rows.
/// With a first argument of `kernels`, the dense kernels against their scalar forms instead.
public final class LearnersReport {
  private static final List<Class<?>> SUITES =
      List.of(
          ClusterLearnersBenchmark.class,
          NoveltyLearnersBenchmark.class,
          SmallModelsBenchmark.class);

  private record Size(String learner, int rows) {}

  private record Form(String kernel, String length, String method) {}

  private LearnersReport() {}

  public static void main(String[] args) throws CommandLineOptionException, RunnerException {
    if (args.length > 0 && args[0].equals("kernels")) {
      compareKernels(new CommandLineOptions(Arrays.copyOfRange(args, 1, args.length)));
    } else {
      timeLearners(new CommandLineOptions(args));
    }
  }

  private static void timeLearners(Options given) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .parent(given)
            .forks(given.getForkCount().orElse(1))
            .timeUnit(TimeUnit.SECONDS)
            .build();
    Map<String, StringBuilder> lines = new LinkedHashMap<>();
    for (Class<?> suite : SUITES) {
      Forks.inTurns(
              suite,
              options,
              params ->
                  new Size(params.getParam("learner"), Integer.parseInt(params.getParam("rows"))))
          .forEach(
              (size, forks) ->
                  lines
                      .computeIfAbsent(size.learner, key -> new StringBuilder())
                      .append(
                          String.format(
                              Locale.ROOT,
                              " %,d | %,.0f |",
                              size.rows,
                              size.rows / Forks.medianScore(forks))));
    }
    System.out.println(
        "| Learner | Rows | Rows a second | Rows | Rows a second |\n|---|--:|--:|--:|--:|");
    lines.forEach((learner, cells) -> System.out.println("| " + label(learner) + " |" + cells));
  }

  private static void compareKernels(Options given) throws RunnerException {
    Map<Form, List<RunResult>> forks =
        Forks.inTurns(
            DenseBenchmark.class,
            given,
            params ->
                new Form(
                    params.getParam("kernel"),
                    params.getParam("length"),
                    params.getBenchmark().replaceAll(".*\\.", "")));
    System.out.println(
        "| Kernel | Length | Vector | Over its scalar twin, in each fork | Over a plain loop |\n|---|--:|--:|---|---|");
    forks.forEach(
        (form, vector) -> {
          if (form.method.equals("vector")) {
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.0f ns | %s | %s |%n",
                label(form.kernel),
                form.length,
                Forks.medianScore(vector),
                Forks.ratios(
                    requireNonNull(forks.get(new Form(form.kernel, form.length, "scalar"))),
                    vector),
                Forks.ratios(
                    requireNonNull(forks.get(new Form(form.kernel, form.length, "plain"))),
                    vector));
          }
        });
  }

  private static String label(String constant) {
    return constant.toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
