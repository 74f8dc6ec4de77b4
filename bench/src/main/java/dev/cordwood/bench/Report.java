package dev.cordwood.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/// Collects single-fork results and prints them as a Markdown table.
final class Report {
  private record Line(int features, String call, Workload workload, String unit) {}

  private static final class Times {
    final Map<Engine, List<Double>> times = new EnumMap<>(Engine.class);
    double mostBytes = Double.NaN;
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

  String table() {
    StringJoiner table = new StringJoiner("\n");
    table.add(
        "| Model | Features | Call | Cordwood | Library | ONNX Runtime | Ratio | Ratio in each fork | Bytes a row |");
    table.add("|---|--:|---|--:|--:|--:|--:|---|--:|");
    lines.forEach((line, forks) -> table.add(row(line, forks)));
    return table.toString();
  }

  String chart() {
    RatioChart chart = new RatioChart();
    lines.forEach(
        (line, forks) ->
            chart.add(
                line.workload().title(), line.call().replace("oneRow", "one row"), ratio(forks)));
    return chart.svg();
  }

  private static double ratio(Times forks) {
    return fastestPeer(forks, Report::median)
        / median(forks.times.getOrDefault(Engine.CORDWOOD, List.of()));
  }

  /// Times are medians over the forks. A fork's ratio sets it against the faster peer's fork that
  /// ran right after it.
  private static String row(Line line, Times forks) {
    StringJoiner cells = new StringJoiner(" | ", "| ", " |");
    cells.add(line.workload().title()).add(Integer.toString(line.features())).add(line.call());
    for (Engine engine : Engine.values()) {
      cells.add(
          format("%,.0f " + line.unit(), median(forks.times.getOrDefault(engine, List.of()))));
    }
    List<Double> ours = forks.times.getOrDefault(Engine.CORDWOOD, List.of());
    cells.add(format("%.1fx", ratio(forks)));
    cells.add(
        IntStream.range(0, ours.size())
            .mapToObj(
                fork ->
                    format("%.1f", fastestPeer(forks, times -> times.get(fork)) / ours.get(fork)))
            .collect(Collectors.joining(", ")));
    return cells.add(format("%.1f", forks.mostBytes)).toString();
  }

  private static double fastestPeer(Times forks, ToDoubleFunction<List<Double>> time) {
    return forks.times.entrySet().stream()
        .filter(entry -> entry.getKey() != Engine.CORDWOOD)
        .mapToDouble(entry -> time.applyAsDouble(entry.getValue()))
        .min()
        .orElse(Double.NaN);
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return sorted.isEmpty()
        ? Double.NaN
        : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  private static String format(String pattern, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, pattern, value) : "-";
  }
}
