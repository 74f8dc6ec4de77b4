package dev.cordwood.cli.train;

import dev.cordwood.cli.common.AlignedText;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.tuning.CrossValidation;
import dev.cordwood.trainer.tuning.CrossValidation.FoldScore;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// What `cross-validate` found, for people or for programs.
record CrossValidationReport(CrossValidation result) {
  /// For progress, with the first metric alone.
  static String line(FoldScore fold, int foldCount) {
    Map.Entry<String, Double> first = fold.metrics().entrySet().iterator().next();
    return "fold %d of %d: %s %s"
        .formatted(fold.number(), foldCount, first.getKey(), shown(first.getValue()));
  }

  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", result.foldOfRow().length);
    fields.putAll(result.means());
    fields.put("standardDeviations", result.standardDeviations());
    fields.put("folds", result.folds().stream().map(CrossValidationReport::fieldsOf).toList());
    return fields;
  }

  String text() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(line("", "mean", "std", fold -> "fold " + fold.number()));
    Map<String, Double> deviations = result.standardDeviations();
    result
        .means()
        .forEach(
            (name, mean) ->
                lines.add(
                    line(
                        name,
                        shown(mean),
                        shown(deviations.getOrDefault(name, Double.NaN)),
                        fold -> shown(fold.metrics().getOrDefault(name, Double.NaN)))));
    lines.add(line("rounds", "", "", fold -> "" + fold.rounds()));
    lines.add(line("training rows", "", "", fold -> "" + fold.trainingRows()));
    lines.add(line("validation rows", "", "", fold -> "" + fold.validationRows()));
    return AlignedText.of(lines);
  }

  private List<String> line(
      String name, String mean, String deviation, Function<FoldScore, String> cell) {
    List<String> cells = new ArrayList<>(List.of(name, mean, deviation));
    result.folds().stream().map(cell).forEach(cells::add);
    return cells;
  }

  private static Map<String, Object> fieldsOf(FoldScore fold) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("fold", fold.number());
    fields.put("trainingRows", fold.trainingRows());
    fields.put("validationRows", fold.validationRows());
    fields.put("rounds", fold.rounds());
    fields.putAll(fold.metrics());
    return fields;
  }

  private static String shown(double value) {
    return Double.isNaN(value) ? "undefined" : Decimals.brief(value);
  }
}
