package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.data.stream.StreamColumns;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/// The options of `stream`, other than those that say how its table is read.
final class StreamOptions {
  @Mixin StreamColumnOptions columns;
  @Mixin StreamLearners learners;
  @Mixin PretrainingOptions pretraining;
  @Mixin StreamMeasures measures;
  @Mixin StreamFiles files;
  @Mixin PredictionOptions predictions;

  @Option(names = "--json", description = ReportOptions.JSON)
  boolean json;

  /// Refuses wrong options before any data is read, and says what the target must be.
  StreamColumns.Need check(CommandSpec command, Path data) {
    StreamColumns.Need need = learners.check(command);
    pretraining.check();
    measures.check(files.hasCheckpoint());
    predictions.check();
    files.check(data, learners.method, predictions.target);
    return need;
  }
}
