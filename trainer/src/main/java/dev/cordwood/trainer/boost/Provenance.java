package dev.cordwood.trainer.boost;

import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/// What a boosted forest keeps of how it was trained. It has no clock time, thread count or
/// partitioning, so the same rows and settings always give the same file.
///
/// @param onTopOf the earlier forest's source and rounds, or nothing
/// @param rounds the run's own rounds
/// @param bestRounds the best of those, or 0 without early stopping
/// @param validation the `metric` after each round, or nothing
/// @param outOfBag a random forest's `metric` on the rows that each tree did not see
public record Provenance(
    GbdtSettings settings,
    Data data,
    Map<String, Object> onTopOf,
    int rounds,
    End end,
    int bestRounds,
    String metric,
    List<Double> validation,
    OptionalDouble outOfBag) {
  /// The size of the data, and what its rows had.
  public record Data(
      int features,
      long rows,
      long trainingRows,
      long validationRows,
      int calibrationRows,
      boolean weighted,
      boolean offsets,
      long eras) {}

  /// Why there are no more rounds.
  public enum End {
    ALL_ROUNDS("all rounds"),
    EARLY_STOPPING("early stopping"),
    UNFINISHED("unfinished");

    private final String storedId;

    End(String storedId) {
      this.storedId = storedId;
    }
  }

  String toJson() {
    Map<String, Object> rows = new LinkedHashMap<>();
    rows.put("features", data.features);
    rows.put("rows", data.rows);
    rows.put("trainingRows", data.trainingRows);
    rows.put("validationRows", data.validationRows);
    rows.put("calibrationRows", data.calibrationRows);
    rows.put("weighted", data.weighted);
    if (data.offsets) {
      rows.put("offsets", true);
    }
    rows.put("eras", data.eras);

    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("trainer", settings.bagging() ? ForestFrame.RANDOM_FOREST : "gbdt");
    fields.put("settings", settings.describe());
    fields.put("data", rows);
    if (!onTopOf.isEmpty()) {
      fields.put("onTopOf", new TreeMap<>(onTopOf));
    }
    fields.put("rounds", rounds);
    fields.put("end", end.storedId);
    if (bestRounds > 0) {
      fields.put("bestRounds", bestRounds);
    }
    fields.put("metric", metric);
    fields.put("validation", validation);
    outOfBag.ifPresent(value -> fields.put("outOfBag", value));
    return JsonText.of(fields);
  }
}
