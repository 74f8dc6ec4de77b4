package dev.cordwood.bench.streaming;

import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.Heap;
import dev.cordwood.peers.DriftingStream;
import dev.cordwood.peers.StreamingLearners;
import dev.cordwood.trainer.stream.StreamingLearner;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/// `bin/bench streaming`: [StreamingBenchmark] as a table. With the argument `memory`, the heap
/// that each learner holds on its way through ten million rows instead.
public final class StreamingReport {
  private static final int MILLION = 1_000_000;
  private static final List<Integer> MILLIONS = List.of(1, 2, 4, 6, 8, 10);

  private record Case(StreamingLearners learner, DriftingStream stream, boolean isMoa) {}

  private StreamingReport() {}

  public static void main(String[] args) throws CommandLineOptionException, RunnerException {
    if (List.of(args).equals(List.of("memory"))) {
      System.out.println(
          "| MB after million rows | "
              + MILLIONS.stream().map(String::valueOf).collect(Collectors.joining(" | "))
              + " | Rows |");
      System.out.println("|---|" + "--:|".repeat(MILLIONS.size() + 1));
      Arrays.stream(StreamingLearners.values()).forEach(StreamingReport::followMemory);
    } else {
      compare(new CommandLineOptions(args));
    }
  }

  private static void compare(Options given) throws RunnerException {
    boolean lacksData =
        System.getenv(DriftingStream.SHARED) == null && !given.getParameter("stream").hasValue();
    Options options =
        lacksData
            ? new OptionsBuilder()
                .parent(given)
                .param("stream", DriftingStream.SEA.name(), DriftingStream.HYPERPLANE.name())
                .build()
            : given;
    Map<Case, List<RunResult>> forks =
        Forks.inTurns(
            StreamingBenchmark.class,
            options,
            params ->
                new Case(
                    StreamingLearners.valueOf(params.getParam("learner")),
                    DriftingStream.valueOf(params.getParam("stream")),
                    Boolean.parseBoolean(params.getParam("useMoa"))));
    System.out.println(
        "| Learner | Stream | Accuracy | MOA's | Rows a second | Over MOA's, in each fork |\n|---|---|--:|--:|--:|---|");
    forks.forEach(
        (each, ours) -> {
          List<RunResult> moa = forks.get(new Case(each.learner, each.stream, true));
          if (!each.isMoa && moa != null) {
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f%% | %.2f%% | %,.0f | %s |%n",
                each.learner,
                each.stream,
                100 * Forks.counter(ours.getFirst(), "accuracy"),
                100 * Forks.counter(moa.getFirst(), "accuracy"),
                1000.0 * each.stream.length() / Forks.medianScore(ours),
                Forks.ratios(moa, ours));
          }
        });
  }

  private static void followMemory(StreamingLearners kind) {
    DriftingStream stream = DriftingStream.HYPERPLANE;
    long rows = (long) MILLIONS.getLast() * MILLION;
    DriftingStream.Source source = stream.source(rows);
    double[] row = new double[stream.width];
    StreamingLearner learner = kind.cordwood(stream.width, 0);
    // The first collection of a JVM leaves some of its start-up behind.
    long unused = Heap.liveBytes();
    long idle = Heap.liveBytes();
    StringBuilder line = new StringBuilder("| " + kind + " |");
    for (long done = 1; done <= rows; done++) {
      int label = source.next(done - 1, row);
      learner.learn(row, label);
      if (done % MILLION == 0 && MILLIONS.contains((int) (done / MILLION))) {
        line.append(String.format(Locale.ROOT, " %.1f |", (Heap.liveBytes() - idle) / 1e6));
      }
    }
    // Using the learner here keeps it alive through the last measurement.
    System.out.println(line + " " + learner.rowCount() + " |");
  }
}
