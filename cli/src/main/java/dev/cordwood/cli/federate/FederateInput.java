package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.data.federate.ClientRows;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options by which a client reads its table of features and classes.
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

  /// Takes every column without another job as a feature, unless `agreed` says which.
  ClientRows read(Path data, @Nullable Schema agreed, Streams streams) {
    try (Table table =
        agreed == null ? input.open(data, streams) : input.open(data, agreed, streams)) {
      return ClientRows.read(table, target, input.ignoredColumns(table), agreed, streams);
    }
  }
}
