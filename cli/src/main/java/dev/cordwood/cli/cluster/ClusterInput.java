package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.cluster.ClusterColumns;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say how `cluster` reads its table, and which columns are not features.
@HelpSection(HelpSection.COLUMNS)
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

  @Mixin private NumericColumns numeric;
  @Mixin private TableInput format;

  TableSource source(Path data, Streams streams) {
    return numeric.in(format.source(data, streams));
  }

  ClusterColumns columns() {
    return new ClusterColumns(ignored.names(), reference, target);
  }
}
