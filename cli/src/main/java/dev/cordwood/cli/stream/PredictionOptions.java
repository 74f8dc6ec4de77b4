package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableScorer;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.support.OutputFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that ask for each row's prediction.
final class PredictionOptions {
  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description =
          "Write each row's prediction, made before it is learned, as CSV or to a .jsonl file. With - they go to standard output, and the report to standard error.")
  @Nullable Path target;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "Columns of DATA to copy in front of the predictions. They stay features unless you --ignore them.")
  private List<String> keep = List.of();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "Of the predictions: csv or jsonl. Default: by the file's ending, else csv.")
  private TableScorer.@Nullable Format format;

  void check() {
    if (target == null && (!keep.isEmpty() || format != null)) {
      throw Failure.wrongCall((keep.isEmpty() ? "--format" : "--keep") + " needs --predictions");
    }
    if (target != null
        && (layout().format() == TableScorer.Format.PARQUET || OutputFile.endsIn(target, ".gz"))) {
      throw Failure.wrongCall(
          "--predictions grows line by line, so it takes neither Parquet nor gzip; name a .csv or .jsonl file");
    }
  }

  ResultLayout layout() {
    return new ResultLayout(keep, format != null ? format : ResultLayout.formatOf(target), false);
  }

  boolean takesStandardOutput() {
    return target != null && Streams.isStandard(target);
  }
}
