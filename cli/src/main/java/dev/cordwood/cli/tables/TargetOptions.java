package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.rows.TargetNames;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that name the columns of a table that are not features.
@HelpSection(HelpSection.COLUMNS)
public final class TargetOptions {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      split = ",",
      required = true,
      description =
          "The column to predict, by name or from 1; or several. In LibSVM it is 'label'.")
  private List<String> targets = List.of();

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "Each row's query, for ranking. In LibSVM it is 'qid'.")
  private @Nullable String group;

  public TargetNames names(@Nullable String era, List<String> offsets) {
    return new TargetNames(targets, weight, group, era, offsets);
  }
}
