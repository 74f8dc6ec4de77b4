package dev.cordwood.trainer.gbdt;

import dev.cordwood.trainer.boost.Settings;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// The JSON that a forest keeps of how it was trained. It has no clock time and no thread count, so
/// the same run always gives the same file.
final class Provenance {
  private Provenance() {}

  static String of(Settings settings, RunData data, LearningCurve curve, String end) {
    Labels labels = data.trainingLabels();
    Map<String, Object> rows = new LinkedHashMap<>();
    rows.put("features", data.rows().schema().featureCount());
    rows.put("rows", labels.rowCount());
    rows.put(
        "trainingRows",
        IntStream.range(0, labels.rowCount()).filter(row -> labels.weight(row) > 0).count());
    rows.put("validationRows", data.validation().map(BinnedRows::rowCount).orElse(0));
    rows.put("calibrationRows", data.calibration().map(BinnedRows::rowCount).orElse(0));
    rows.put("weighted", data.rows().labels().weights().length > 0);
    if (labels.hasOffsets()) {
      rows.put("offsets", true);
    }
    rows.put("eras", Arrays.stream(labels.eras()).distinct().count());

    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("trainer", "gbdt");
    fields.put("settings", settings.describe());
    fields.put("data", rows);
    data.base()
        .ifPresent(
            base ->
                fields.put(
                    "onTopOf",
                    new TreeMap<>(
                        Map.of("source", base.source(), "rounds", data.frame().baseRounds()))));
    fields.put("rounds", curve.rounds().size());
    fields.put("end", end);
    if (curve.bestRounds() > 0) {
      fields.put("bestRounds", curve.bestRounds());
    }
    fields.put("metric", curve.metric().name());
    fields.put(
        "validation",
        curve.rounds().stream()
            .flatMapToDouble(round -> round.validation().stream())
            .boxed()
            .toList());
    return JsonText.of(fields);
  }
}
