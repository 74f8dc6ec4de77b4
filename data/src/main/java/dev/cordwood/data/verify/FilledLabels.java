package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/// Hypotheses that the training side put a label in place of missing ones, as CatBoost makes it.
final class FilledLabels {
  /// What `fillna` is commonly given, and what `astype(str)` makes of a missing value.
  private static final List<String> USUAL =
      List.of(
          "nan", "NaN", "None", "none", "NA", "N/A", "<NA>", "null", "NULL", "missing", "Missing",
          "MISSING", "unknown", "Unknown", "UNKNOWN", "other", "Other", "?", "-1", "-999", "0");

  private static final int MAX_FILLERS = 300;

  private FilledLabels() {}

  static Stream<Hypothesis> propose(Evidence evidence) {
    Set<Integer> gapped = new TreeSet<>();
    for (SampledRow row : evidence.unexplained()) {
      row.labels.keySet().stream().filter(feature -> isGap(row, feature)).forEach(gapped::add);
    }
    return evidence.subject().model().forest().stream()
        .flatMap(
            forest ->
                fillers(evidence, forest, gapped)
                    .flatMap(filler -> filling(evidence, forest, gapped, filler)));
  }

  /// CatBoost lists no labels, so the table's are tried too: one of them may be the mode.
  private static Stream<String> fillers(Evidence evidence, Forest forest, Set<Integer> features) {
    Stream<String> seen =
        features.stream()
            .flatMap(
                feature ->
                    Stream.concat(
                        evidence.allRows().stream()
                            .map(row -> row.labels.getOrDefault(feature, "")),
                        forest.categories(feature).stream()));
    return Stream.concat(USUAL.stream(), seen)
        .filter(label -> !label.isEmpty())
        .distinct()
        .limit(MAX_FILLERS);
  }

  /// Fills every feature that knows the label. Empty if none does.
  private static Stream<Hypothesis> filling(
      Evidence evidence, Forest forest, Set<Integer> features, String filler) {
    List<Integer> knowing =
        features.stream()
            .filter(feature -> ForestAccess.ruleOf(forest, feature).knows(filler))
            .toList();
    if (knowing.isEmpty()) {
      return Stream.empty();
    }
    Map<Integer, Double> codes = new HashMap<>();
    knowing.forEach(feature -> codes.put(feature, forest.categoryCodeOfText(feature, filler)));
    Scenario scenario =
        evidence
            .scenario()
            .withInputs(
                (row, values) ->
                    codes.forEach(
                        (feature, code) ->
                            values[feature] = isGap(row, feature) ? code : values[feature]));
    return Stream.of(
        new Hypothesis(
            Kind.LABELS,
            "The training side scored missing labels, such as in %s, as if they were %s; fill them in too."
                .formatted(
                    evidence.subject().featureName(knowing.getFirst()), Refusal.quote(filler)),
            scenario));
  }

  private static boolean isGap(SampledRow row, int feature) {
    return "".equals(row.labels.get(feature));
  }
}
