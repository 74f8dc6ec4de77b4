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
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/// The options that shape the table of results.
public final class ResultOptions {
  /// A path drops its last slash, so `scores/` would become a file called `scores`.
  static final class OneFile implements ITypeConverter<Path> {
    @Override
    public Path convert(String typed) {
      if (typed.endsWith("/") || typed.endsWith(File.separator)) {
        throw new TypeConversionException(
            "the results are one file, not a folder; name it, as in " + typed + "scores.parquet");
      }
      return Path.of(typed);
    }
  }

  @Option(
      names = "-o",
      paramLabel = "FILE",
      converter = OneFile.class,
      description = Destination.DESCRIPTION)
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

  /// Warns of a file whose name promises another format than it gets.
  public void warnOfName(Streams streams) {
    if (target != null && format == null) {
      ResultLayout.doubtAbout(target).ifPresent(streams::warn);
    }
  }

  /// Where the table goes. When a `summary` takes standard output, it goes to a file or nowhere.
  public Destination openBeside(boolean summary, Streams streams) {
    boolean unwanted = summary && (target == null || Streams.isStandard(target));
    return Destination.open(
        target,
        unwanted
            ? new Streams(
                streams.in(), OutputStream.nullOutputStream(), streams.err(), false, false)
            : streams);
  }
}
