package dev.cordwood.cli.cluster;

import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.cluster.ClusterColumns;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say how `cluster` reads its table, and which columns are not features.
final class ClusterInput {
  @Mixin private IgnoredColumns ignored;

  @Option(
      names = "--reference",
      paramLabel = "COLUMN",
      description = "Known classes to score the clusters against. The method does not see them.")
  private @Nullable String reference;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "Classes to learn, or to test a saved model on. The ARTMAPs need them.")
  @Nullable String target;

  @Mixin TableInput format;

  ClusterColumns columns() {
    return new ClusterColumns(ignored.names(), reference, target);
  }
}
