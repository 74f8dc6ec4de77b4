package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableScorer;
import dev.cordwood.data.score.ResultLayout;
import java.io.File;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/// The options that shape the table of results.
public final class ResultOptions {
  @Spec private CommandSpec spec;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  public @Nullable Path target;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "csv, parquet or jsonl. Default: by FILE's ending (.parquet, .jsonl), else csv.")
  private TableScorer.@Nullable Format format;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns of DATA, by name or from 1, to copy in front of the results.")
  private List<String> keep = List.of();

  public ResultLayout layout() {
    return new ResultLayout(keep, format != null ? format : ResultLayout.formatOf(target), false);
  }

  /// Where the table goes.
  public Destination open(Streams streams) {
    warnOfName(streams);
    return Destination.open(target, streams);
  }

  /// Warns of a file whose name promises a folder, or another format than it gets.
  private void warnOfName(Streams streams) {
    // A path has lost its last slash.
    for (String typed : spec.findOption("-o").originalStringValues()) {
      if (typed.endsWith("/") || typed.endsWith(File.separator)) {
        streams.warn("the results are one file, so " + target + " will not be a folder");
      }
    }
    if (target != null && format == null) {
      ResultLayout.doubtAbout(target).ifPresent(streams::warn);
    }
  }

  /// As [#open]. When a `summary` takes standard output, the table goes to a file or nowhere.
  public Destination openBeside(boolean summary, Streams streams) {
    warnOfName(streams);
    boolean unwanted = summary && (target == null || Streams.isStandard(target));
    return Destination.open(
        target,
        unwanted
            ? new Streams(
                streams.in(), OutputStream.nullOutputStream(), streams.err(), false, false)
            : streams);
  }
}
