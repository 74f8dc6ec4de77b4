package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.HelpSection;
import java.util.List;
import picocli.CommandLine.Option;

/// The option that gives each row a base margin.
@HelpSection(HelpSection.COLUMNS)
public final class OffsetColumns {
  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Added to each row's margin, as XGBoost's base_margin or LightGBM's init_score: the logarithm of its exposure, say. Name one for each class or target.")
  private List<String> names = List.of();

  public List<String> names() {
    return names;
  }
}
