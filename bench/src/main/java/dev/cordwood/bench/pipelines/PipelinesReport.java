package dev.cordwood.bench.pipelines;

import dev.cordwood.bench.models.OnnxPipeline;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/// Prints the pipelines' table of `docs/performance.md`. It takes the names of the formats that are
/// wanted, and then JMH's options.
public final class PipelinesReport {
  private static final List<String> FORMATS = List.of("onnx", "pmml");

  /// The parameters that every benchmark here has. `engine` is `cordwood` or `peer`.
  private record Case(int rows, String engine) {
    Case(BenchmarkParams params) {
      this(Integer.parseInt(params.getParam("rows")), params.getParam("engine"));
    }
  }

  private final CommandLineOptions given;
  private final MarkdownTable table =
      new MarkdownTable(
          "Pipeline",
          "Peer",
          "Rows a call:",
          "Peer, ns a row:",
          "Cordwood:",
          "Speed-up in each fork:");

  private PipelinesReport(CommandLineOptions given) {
    this.given = given;
  }

  public static void main(String[] args)
      throws CommandLineOptionException, IOException, RunnerException {
    List<String> wanted = Arrays.stream(args).takeWhile(FORMATS::contains).toList();
    CommandLineOptions given =
        new CommandLineOptions(Arrays.copyOfRange(args, wanted.size(), args.length));
    if (!given.getIncludes().isEmpty() || given.shouldHelp()) {
      System.err.println(
          "usage: bin/bench pipelines [FORMAT...] [JMH options]; formats: " + FORMATS);
      System.exit(given.shouldHelp() ? 0 : 2);
    }
    PipelinesReport report = new PipelinesReport(given);
    if (wanted.isEmpty() || wanted.contains("onnx")) {
      report.onnx();
    }
    if (wanted.isEmpty() || wanted.contains("pmml")) {
      report.pmml();
    }
    System.out.println(report.table);
  }

  private void onnx() throws IOException, RunnerException {
    Optional<String> obstacle = OnnxPipeline.obstacle();
    if (obstacle.isPresent()) {
      System.err.println("ONNX is left out: " + obstacle.get());
      return;
    }
    OnnxPipeline.model();
    add("Imputer, scaler, one-hot and 300 trees", "ONNX Runtime", OnnxPipelineBenchmark.class);
  }

  private void pmml() throws IOException, RunnerException {
    PmmlBenchmark.document();
    add("PMML, " + PmmlBenchmark.MODEL.title(), "JPMML", PmmlBenchmark.class);
  }

  /// Times a benchmark whose score is nanoseconds a call.
  private void add(String pipeline, String peer, Class<?> benchmark) throws RunnerException {
    Map<Case, List<RunResult>> forks = Forks.inTurns(benchmark, given, Case::new);
    forks.forEach(
        (each, ours) -> {
          List<RunResult> theirs = forks.get(new Case(each.rows, "peer"));
          if (each.engine.equals("cordwood") && theirs != null) {
            table.add(
                pipeline,
                peer,
                MarkdownTable.number("%,.0f", each.rows),
                MarkdownTable.number("%,.0f", Forks.medianScore(theirs) / each.rows),
                MarkdownTable.number("%,.0f", Forks.medianScore(ours) / each.rows),
                Forks.ratios(theirs, ours));
          }
        });
  }
}
