package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableSource;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options of every command that reads a table's cells as values.
@HelpSection(HelpSection.TABLE)
public final class TableInput {
  /// Describes the parameter `DATA`.
  public static final String DATA =
      "A table: a file, a folder of parts, a glob in quotes, or - for standard input.";

  enum DateOrder {
    DMY,
    MDY
  }

  @Mixin private TableDialect dialect;

  @Option(
      names = "--not-missing",
      paramLabel = "WORDS",
      split = ",",
      description = "Words such as NA that are labels in columns of text, not missing values.")
  private List<String> notMissing = List.of();

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 01/02/2024. Default: found from the content.")
  private @Nullable DateOrder dateOrder;

  public static String nameOf(Path data) {
    return Streams.isStandard(data) ? "standard input" : data.toString();
  }

  /// `data` may be `-`, for standard input.
  public TableSource source(Path data, Streams streams) {
    TableSource source =
        dialect.source(data, streams).with(options -> options.notMissing(notMissing));
    DateOrder order = dateOrder;
    return order == null
        ? source
        : source.with(options -> options.dateOrder(Choices.nameOf(order)));
  }
}
