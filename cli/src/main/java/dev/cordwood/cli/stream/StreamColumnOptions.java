package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.data.stream.StreamColumns;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that give the columns of a stream their jobs.
@HelpSection(HelpSection.COLUMNS)
final class StreamColumnOptions {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      required = true,
      description = "The column to predict, by name or from 1. In LibSVM it is 'label'.")
  private String target;

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Mixin private IgnoredColumns ignored;

  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "Columns whose values are categories. Those that start as mostly text always are.")
  private List<String> categorical = List.of();

  @Option(
      names = "--classes",
      paramLabel = "LABELS",
      split = ",",
      description = "All classes; a row of another is a bad row. Default: found as they come.")
  private List<String> classes = List.of();

  StreamColumns columns() {
    return new StreamColumns(target, weight, ignored.names(), categorical, classes);
  }
}
