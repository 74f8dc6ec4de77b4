package dev.cordwood.cli.score;

import dev.cordwood.cli.common.AlignedText;
import dev.cordwood.data.evaluate.Findings;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// What `evaluate` found, for people or for programs.
record EvaluationReport(Findings found) {
  String json() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", found.rowCount());
    fields.putAll(found.metrics());
    positive().ifPresent(name -> fields.put("positive", name));
    found.threshold().ifPresent(bar -> fields.put("threshold", bar));
    ConfusionMatrix confusion = found.confusion().orElse(null);
    if (confusion != null) {
      fields.put("classes", found.classNames());
      fields.put("confusion", cells(confusion));
    }
    return JsonText.of(fields) + "\n";
  }

  String text() {
    List<List<String>> lines = new ArrayList<>(List.of(List.of("rows", "" + found.rowCount())));
    positive().ifPresent(name -> lines.add(List.of("positive", Printable.of(name))));
    found.threshold().ifPresent(bar -> lines.add(List.of("threshold", Decimals.brief(bar))));
    found
        .metrics()
        .forEach(
            (name, value) ->
                lines.add(List.of(name, value.isNaN() ? "undefined" : Decimals.brief(value))));
    ConfusionMatrix confusion = found.confusion().orElse(null);
    if (confusion == null) {
      return AlignedText.of(lines);
    }
    List<String> names = found.classNames().stream().map(Printable::of).toList();
    List<List<String>> matrix =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("actual \\ predicted"), names.stream()).toList()));
    for (List<Double> row : cells(confusion)) {
      matrix.add(
          Stream.concat(
                  Stream.of(names.get(matrix.size() - 1)),
                  row.stream()
                      .map(
                          weight ->
                              weight == Math.rint(weight)
                                  ? "" + weight.longValue()
                                  : Decimals.brief(weight)))
              .toList());
    }
    return AlignedText.of(lines) + "\n" + AlignedText.of(matrix);
  }

  private Optional<String> positive() {
    return found.classNames().size() == 2
        ? Optional.of(found.classNames().getLast())
        : Optional.empty();
  }

  private static List<List<Double>> cells(ConfusionMatrix matrix) {
    return IntStream.range(0, matrix.classCount())
        .mapToObj(
            actual ->
                IntStream.range(0, matrix.classCount())
                    .mapToObj(predicted -> matrix.weight(actual, predicted))
                    .toList())
        .toList();
  }
}
