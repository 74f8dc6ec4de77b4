package dev.cordwood.bench;

import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/// The results of [ScoringBenchmark] as a Markdown table.
final class ScoringReport {
  private record Line(int features, Workload workload, String call) {}

  private ScoringReport() {}

  static String of(Collection<RunResult> results) {
    Map<Line, Map<Engine, RunResult>> lines =
        new TreeMap<>(
            Comparator.comparingInt(Line::features)
                .thenComparing(Line::call)
                .thenComparing(Line::workload));
    for (RunResult result : results) {
      Line line =
          new Line(
              Integer.parseInt(result.getParams().getParam("features")),
              Workload.valueOf(result.getParams().getParam("workload")),
              result.getParams().getBenchmark().endsWith("batch") ? "batch" : "one row");
      lines
          .computeIfAbsent(line, _ -> new EnumMap<>(Engine.class))
          .put(Engine.valueOf(result.getParams().getParam("engine")), result);
    }
    StringJoiner table = new StringJoiner("\n");
    table.add(
        "| Model | Features | Call | Cordwood, ns | Library, ns | ONNX Runtime, ns | Ratio |"
            + " Lowest ratio | Cordwood, bytes a row |");
    table.add("|---|--:|---|--:|--:|--:|--:|--:|--:|");
    lines.forEach((line, byEngine) -> table.add(row(line, byEngine)));
    return table.toString();
  }

  /// The ratio sets the mean of Cordwood against the mean of the faster peer. The lowest ratio sets
  /// Cordwood's slowest fork against the fastest fork of any peer.
  private static String row(Line line, Map<Engine, RunResult> byEngine) {
    StringJoiner cells = new StringJoiner(" | ", "| ", " |");
    cells.add(line.workload().title()).add(Integer.toString(line.features())).add(line.call());
    double peerMean = Double.POSITIVE_INFINITY;
    double peerBest = Double.POSITIVE_INFINITY;
    for (Engine engine : Engine.values()) {
      RunResult result = byEngine.get(engine);
      cells.add(result == null ? "-" : format("%,.0f", result.getPrimaryResult().getScore()));
      if (result != null && engine != Engine.CORDWOOD) {
        peerMean = Math.min(peerMean, result.getPrimaryResult().getScore());
        peerBest = Math.min(peerBest, forks(result).min().orElseThrow());
      }
    }
    RunResult ours = byEngine.get(Engine.CORDWOOD);
    if (ours == null) {
      return cells.add("-").add("-").add("-").toString();
    }
    Result<?> allocated = ours.getSecondaryResults().get("gc.alloc.rate.norm");
    return cells
        .add(format("%.1fx", peerMean / ours.getPrimaryResult().getScore()))
        .add(format("%.1fx", peerBest / forks(ours).max().orElseThrow()))
        .add(allocated == null ? "-" : format("%.2f", allocated.getScore()))
        .toString();
  }

  private static DoubleStream forks(RunResult result) {
    return result.getBenchmarkResults().stream()
        .mapToDouble((BenchmarkResult fork) -> fork.getPrimaryResult().getScore());
  }

  private static String format(String pattern, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, pattern, value) : "-";
  }
}
