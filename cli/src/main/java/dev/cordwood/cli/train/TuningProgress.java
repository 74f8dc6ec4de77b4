package dev.cordwood.cli.train;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.tuning.Trial;
import dev.cordwood.trainer.tuning.Tuning;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/// Shows how a search goes: what it varies, and then a line for each trial.
final class TuningProgress implements Consumer<Tuning> {
  private final int foldCount;
  private final Consumer<String> lines;
  private boolean started;

  TuningProgress(int foldCount, Consumer<String> lines) {
    this.foldCount = foldCount;
    this.lines = lines;
  }

  @Override
  public void accept(Tuning tuning) {
    if (started) {
      lines.accept(describe(tuning.trials().getLast(), tuning));
      return;
    }
    started = true;
    int repetitions = tuning.foldCount() / foldCount;
    lines.accept(
        "tuning for %s on %d folds%s: %s"
            .formatted(
                tuning.metric().name(),
                foldCount,
                repetitions > 1 ? ", dealt " + repetitions + " times as the rows are few" : "",
                tuning.ranges().isEmpty() ? "all settings are fixed" : listed(tuning.ranges())));
    if (!tuning.trials().isEmpty()) {
      lines.accept("resuming after trial " + tuning.trials().size());
    }
  }

  private static String describe(Trial trial, Tuning tuning) {
    Trial best = tuning.best().orElseThrow();
    String outcome =
        trial.pruned()
            ? "dropped after %d of %d folds"
                .formatted(trial.foldScores().size(), tuning.foldCount())
            : tuning.metric().name() + " " + Decimals.brief(trial.score());
    return "trial %d: %s, best %s; %s"
        .formatted(
            trial.number(),
            outcome,
            Decimals.brief(best.score()),
            listed(trial.settings().asMap()));
  }

  private static String listed(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(value -> value.getKey() + "=" + value.getValue())
        .collect(Collectors.joining(" "));
  }
}
