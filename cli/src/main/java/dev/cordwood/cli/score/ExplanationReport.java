package dev.cordwood.cli.score;

import dev.cordwood.cli.common.AlignedText;
import dev.cordwood.data.PartialDependence;
import dev.cordwood.data.ShapSummary;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// What `explain` found, for people or for programs.
final class ExplanationReport {
  private ExplanationReport() {}

  static String text(ShapSummary summary) {
    List<List<String>> lines =
        new ArrayList<>(List.of(line("feature", summary.outputNames().stream())));
    List<ShapSummary.Feature> used =
        summary.features().stream().filter(feature -> feature.importance() > 0).toList();
    used.forEach(feature -> lines.add(numbers(feature.name(), feature.meanAbsolute())));
    int unused = summary.features().size() - used.size();
    return "mean absolute SHAP values of %d rows\n\n".formatted(summary.rowCount())
        + AlignedText.of(lines)
        + (unused == 0 ? "" : "\nfeatures without any effect: " + unused + "\n");
  }

  static String text(List<PartialDependence> features) {
    return features.stream()
        .map(ExplanationReport::table)
        .collect(Collectors.joining("\n", "mean predictions\n\n", ""));
  }

  static String json(ShapSummary summary) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", summary.rowCount());
    fields.put("outputs", summary.outputNames());
    fields.put("features", summary.features().stream().map(ExplanationReport::fields).toList());
    return JsonText.of(fields) + "\n";
  }

  static String json(List<PartialDependence> features) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("outputs", features.getFirst().resultNames());
    fields.put("features", features.stream().map(ExplanationReport::fields).toList());
    return JsonText.of(fields) + "\n";
  }

  private static String table(PartialDependence feature) {
    List<List<String>> lines =
        new ArrayList<>(List.of(line(feature.feature(), feature.resultNames().stream())));
    feature.points().forEach(point -> lines.add(numbers(point.label(), point.means())));
    return AlignedText.of(lines);
  }

  private static Map<String, Object> fields(ShapSummary.Feature feature) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", feature.name());
    fields.put("meanAbsolute", feature.meanAbsolute());
    return fields;
  }

  private static Map<String, Object> fields(PartialDependence feature) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", feature.feature());
    fields.put("kind", feature.kind().name().toLowerCase(Locale.ROOT));
    fields.put("values", feature.points().stream().map(PartialDependence.Point::value).toList());
    fields.put("labels", feature.points().stream().map(PartialDependence.Point::label).toList());
    fields.put("means", feature.points().stream().map(PartialDependence.Point::means).toList());
    return fields;
  }

  private static List<String> numbers(String name, List<Double> values) {
    return line(name, values.stream().map(Decimals::brief));
  }

  private static List<String> line(String first, Stream<String> others) {
    return Stream.concat(Stream.of(first), others).map(Printable::of).toList();
  }
}
