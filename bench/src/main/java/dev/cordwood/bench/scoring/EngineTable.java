package dev.cordwood.bench.scoring;

import static dev.cordwood.bench.support.MarkdownTable.number;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/// Collects single-fork results and prints them as a Markdown table.
final class EngineTable {
  private record Line(int features, String call, Workload workload, String unit) {}

  private static final class Times {
    final Map<Engine, List<Double>> times = new EnumMap<>(Engine.class);
    double mostBytes = Double.NaN;

    List<Double> of(Engine engine) {
      return times.getOrDefault(engine, List.of());
    }
  }

  private final Map<Line, Times> lines =
      new TreeMap<>(
          Comparator.comparingInt(Line::features)
              .thenComparing(Line::call)
              .thenComparing(Line::workload));

  void add(RunResult result) {
    Line line =
        new Line(
            Integer.parseInt(result.getParams().getParam("features")),
            result.getPrimaryResult().getLabel(),
            Workload.valueOf(result.getParams().getParam("workload")),
            result.getPrimaryResult().getScoreUnit().replace("/op", ""));
    Engine engine = Engine.valueOf(result.getParams().getParam("engine"));
    Times forks = lines.computeIfAbsent(line, key -> new Times());
    forks
        .times
        .computeIfAbsent(engine, key -> new ArrayList<>())
        .add(result.getPrimaryResult().getScore());
    Result<?> allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
    if (engine == Engine.CORDWOOD
        && allocated != null
        && line.unit().equals("ns")
        && !(allocated.getScore() <= forks.mostBytes)) {
      forks.mostBytes = allocated.getScore();
    }
  }

  @Override
  public String toString() {
    MarkdownTable table =
        new MarkdownTable(
            "Model",
            "Features:",
            "Call",
            "Cordwood:",
            "Library:",
            "ONNX Runtime:",
            "Ratio:",
            "Ratio in each fork",
            "Bytes a row:");
    lines.forEach((line, forks) -> table.add(cells(line, forks)));
    return table.toString();
  }

  private static double ratio(Times forks) {
    return fastestPeer(forks, Forks::median) / Forks.median(forks.of(Engine.CORDWOOD));
  }

  /// Times are medians over the forks. A fork's ratio sets it against the faster peer's fork that
  /// ran right after it.
  private static String[] cells(Line line, Times forks) {
    String time = "%,.0f " + line.unit();
    List<Double> ours = forks.of(Engine.CORDWOOD);
    return new String[] {
      line.workload().title(),
      Integer.toString(line.features()),
      line.call(),
      number(time, Forks.median(ours)),
      number(time, Forks.median(forks.of(Engine.LIBRARY))),
      number(time, Forks.median(forks.of(Engine.ONNX_RUNTIME))),
      number("%.1fx", ratio(forks)),
      IntStream.range(0, ours.size())
          .mapToObj(
              fork -> number("%.1f", fastestPeer(forks, times -> times.get(fork)) / ours.get(fork)))
          .collect(Collectors.joining(", ")),
      number("%.1f", forks.mostBytes)
    };
  }

  private static double fastestPeer(Times forks, ToDoubleFunction<List<Double>> time) {
    return forks.times.entrySet().stream()
        .filter(entry -> entry.getKey() != Engine.CORDWOOD)
        .mapToDouble(entry -> time.applyAsDouble(entry.getValue()))
        .min()
        .orElse(Double.NaN);
  }
}
