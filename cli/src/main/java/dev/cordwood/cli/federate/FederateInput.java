package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.data.federate.ClientRows;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options by which a client reads its table of features and classes.
@HelpSection(HelpSection.COLUMNS)
final class FederateInput {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column of classes, by name or from 1. Without it, rows are clustered.")
  private @Nullable String target;

  @Mixin private NumericInput input;

  boolean hasTarget() {
    return target != null;
  }

  /// All columns but the target and the ignored ones are features.
  ClientRows read(Path data, NumericColumns numeric, Streams streams) {
    try (Table table = input.open(data, numeric, streams)) {
      return ClientRows.read(table, target, input.ignoredColumns(table), null, streams);
    }
  }

  ClientRows read(Path data, Schema agreed, Streams streams) {
    try (Table table = input.open(data, agreed, streams)) {
      return ClientRows.read(table, target, input.ignoredColumns(table), agreed, streams);
    }
  }
}
