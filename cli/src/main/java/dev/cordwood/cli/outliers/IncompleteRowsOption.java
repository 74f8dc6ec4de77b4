package dev.cordwood.cli.outliers;

import dev.cordwood.data.outliers.DetectorRows;
import picocli.CommandLine.Option;

/// The option of the steps that learn rows.
final class IncompleteRowsOption {
  @Option(
      names = "--skip-incomplete",
      description = "Leave out rows with a missing or infinite value, rather than refuse them.")
  private boolean skipIncomplete;

  DetectorRows newRows() {
    return new DetectorRows(skipIncomplete);
  }
}
