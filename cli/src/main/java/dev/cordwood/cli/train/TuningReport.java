package dev.cordwood.cli.train;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.tuning.NamedSettings;
import dev.cordwood.trainer.tuning.Trial;
import dev.cordwood.trainer.tuning.Tuning;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/// What `tune` found, for people or for programs.
///
/// @param settings those that were found, with those that were given
record TuningReport(Tuning tuning, NamedSettings settings) {
  Optional<String> verdict() {
    return tuning.best().map(this::verdict);
  }

  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("metric", tuning.metric().name());
    tuning
        .best()
        .ifPresent(
            best -> {
              fields.put(tuning.metric().name(), best.score());
              fields.put("bestTrial", best.number());
            });
    fields.put("settings", settings.asMap());
    fields.put("ranges", tuning.ranges());
    fields.put("trials", tuning.trials().stream().map(this::fieldsOf).toList());
    return fields;
  }

  private String verdict(Trial best) {
    String first = Decimals.brief(tuning.trials().getFirst().score());
    return best.number() == 1
        ? "no trial beat the first by more than a standard error, so its settings stay: %s %s"
            .formatted(tuning.metric().name(), first)
        : "trial %d of %d is best: %s %s, where the first had %s"
            .formatted(
                best.number(),
                tuning.trials().size(),
                tuning.metric().name(),
                Decimals.brief(best.score()),
                first);
  }

  private Map<String, Object> fieldsOf(Trial trial) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("trial", trial.number());
    fields.put(tuning.metric().name(), trial.score());
    fields.put("pruned", trial.pruned());
    fields.put("foldScores", trial.foldScores());
    fields.put("settings", trial.settings().asMap());
    return fields;
  }
}
