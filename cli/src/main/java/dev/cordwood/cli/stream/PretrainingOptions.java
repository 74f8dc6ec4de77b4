package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.stream.Pretraining;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.stream.StreamingLearner;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that have the start of a stream learned as a table, before any row is tested.
@HelpSection("Pretraining")
final class PretrainingOptions {
  @Option(
      names = "--pretrain",
      paramLabel = "N",
      description =
          "Hold the first N rows in memory, and learn them without a test. Default: none, or all with --epochs or --at-once.")
  private @Nullable Integer rows;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "Learn those rows N times over. Default: 1.")
  private @Nullable Integer epochs;

  @Option(
      names = "--at-once",
      description =
          "Grow a Hoeffding tree from those rows in batch mode, as an ordinary tree grows.")
  private boolean atOnce;

  void check() {
    if (rows != null && rows < 1) {
      throw Failure.wrongCall("--pretrain must be at least 1, not " + rows);
    }
    if (epochs != null && epochs < 1) {
      throw Failure.wrongCall("--epochs must be at least 1, not " + epochs);
    }
    if (epochs != null && atOnce) {
      throw Failure.wrongCall("give --epochs or --at-once, not both");
    }
  }

  /// A learner that has been resumed has had its pretraining.
  Pretraining startFor(StreamingLearner learner, RunControl control) {
    int wanted = Objects.requireNonNullElse(rows, epochs != null || atOnce ? Integer.MAX_VALUE : 0);
    return new Pretraining(
        learner,
        learner.rowCount() > 0 ? 0 : wanted,
        Objects.requireNonNullElse(epochs, 1),
        atOnce,
        control);
  }
}
