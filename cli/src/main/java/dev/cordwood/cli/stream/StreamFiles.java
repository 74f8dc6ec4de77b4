package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.TreeLearner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that name the files which `stream` keeps up to date, and their reading and writing.
final class StreamFiles {
  private static final String OPTIONS = "-o, --checkpoint and --chart";

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Keep a snapshot of the trees in this .cord file.")
  private @Nullable Path snapshot;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save the run here as it goes, and resume from it if it exists.")
  private @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "N",
      description = "The rows between checkpoints and snapshots. Default: 100000.")
  private int checkpointRows = 100_000;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the first metric and the drifts as SVG.")
  private @Nullable Path chart;

  boolean hasCheckpoint() {
    return checkpoint != null;
  }

  void check(Path data, StreamMethod method, @Nullable Path predictions) {
    if (checkpointRows < 1) {
      throw Failure.wrongCall("--checkpoint-every must be at least 1, not " + checkpointRows);
    }
    if (snapshot != null && !method.growsTrees()) {
      throw Failure.wrongCall(
          "-o saves trees, and --learner "
              + method
              + " has none; 'cordwood score' takes its --checkpoint");
    }
    OutputFiles.requireFiles(OPTIONS, snapshot, checkpoint, chart);
    OutputFiles.check(
        predictions == null ? OPTIONS : "--predictions, " + OPTIONS,
        Stream.of(snapshot, checkpoint, chart, predictions),
        Stream.of(data));
  }

  /// The checkpoint to resume, which must be of this learner and these `StreamColumns.signature`.
  Optional<StreamCheckpoint> readCheckpoint(StreamMethod method, String columns) {
    if (checkpoint == null || !Files.exists(checkpoint)) {
      return Optional.empty();
    }
    StreamCheckpoint saved = StateFormat.readFile(checkpoint, StreamCheckpoint::fromBytes);
    if (!saved.learner().equals(method.toString()) || !saved.columns().equals(columns)) {
      throw cannotResume(
          "it is of a run with --learner " + saved.learner() + " " + saved.columns());
    }
    return Optional.of(saved);
  }

  Failure cannotResume(String problem) {
    return Failure.badInput(
        checkpoint + ": " + problem + "; repeat its options, or name another file");
  }

  boolean areDueAt(long rowCount) {
    return rowCount % checkpointRows == 0;
  }

  void write(Supplier<StreamCheckpoint> state, StreamReport report, Streams streams) {
    if (checkpoint != null) {
      state.get().save(checkpoint);
    }
    if (snapshot != null) {
      try (Forest forest = report.layout().snapshot((TreeLearner) report.learner())) {
        forest.save(snapshot);
      }
    }
    if (chart != null) {
      Destination.writeText(chart, report.chart(), streams);
    }
  }
}
