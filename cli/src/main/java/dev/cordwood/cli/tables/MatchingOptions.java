package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.columns.FeatureMatcher;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say how the columns of a table are matched to the features of a model.
@HelpSection(HelpSection.COLUMNS)
public final class MatchingOptions {
  @Option(
      names = "--category-codes",
      description = "Categorical cells hold the model's codes rather than its labels.")
  private boolean categoryCodes;

  @Option(
      names = "--by-position",
      description = "Match columns by their order even though the model names its features.")
  private boolean byPosition;

  @Mixin private IgnoredColumns ignored;

  public FeatureMatcher matcher() {
    return new FeatureMatcher(byPosition, categoryCodes, ignored.names());
  }
}
