package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.TableInput;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The files and options of `train` that several learners share.
final class TrainOptions {
  @Parameters(paramLabel = "DATA", description = TableInput.DATA)
  Path data;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      required = true,
      description = "The model to write: a .cord file, or another learner's own form.")
  Path target;

  @Option(
      names = "--validation",
      paramLabel = "DATA",
      description = "A second table to validate on.")
  @Nullable Path validation;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the settings and what was measured as JSON.")
  @Nullable Path report;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "The most rounds to train. Default: 100, or 5000 for reptile.")
  @Nullable Integer rounds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides every random draw. Default: 0.")
  long seed;

  @Mixin ThreadsOption threads;

  @Mixin QuietOption quiet;

  /// For a learner that has no files but these.
  void check() {
    int unused = threads.count();
    OutputFiles.requireFiles("-o", target);
    OutputFiles.check("-o and --report", Stream.of(target, report), Stream.of(data, validation));
  }

  void writeReport(Supplier<String> json, Streams streams) {
    if (report != null) {
      Destination.writeText(report, json.get() + "\n", streams);
    }
  }
}
