package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Decimals;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What `evaluate` found. A metric without a value, such as the AUC of one class, is NaN.
record EvaluationReport(
    long rowCount,
    Map<String, Double> metrics,
    List<String> classes,
    @Nullable ConfusionMatrix confusion) {
  String json() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", rowCount);
    fields.putAll(metrics);
    if (confusion != null) {
      fields.put("classes", classes);
      fields.put("confusion", cells(confusion));
    }
    return JsonText.of(fields) + "\n";
  }

  String text() {
    List<List<String>> lines = new ArrayList<>(List.of(List.of("rows", "" + rowCount)));
    metrics.forEach(
        (name, value) ->
            lines.add(List.of(name, value.isNaN() ? "undefined" : Decimals.brief(value))));
    if (confusion == null) {
      return aligned(lines);
    }
    List<String> names = classes.stream().map(Streams::printable).toList();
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
    return aligned(lines) + "\n" + aligned(matrix);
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

  private static String aligned(List<List<String>> lines) {
    int[] widths = new int[lines.getFirst().size()];
    lines.forEach(line -> Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      text.append(line.getFirst()).repeat(' ', widths[0] - line.getFirst().length());
      for (int i = 1; i < widths.length; i++) {
        text.repeat(' ', widths[i] - line.get(i).length() + 2).append(line.get(i));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
