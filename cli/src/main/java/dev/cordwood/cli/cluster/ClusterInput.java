package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.Schema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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
  @Nullable String reference;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "Classes to learn, or to test a saved model on. The ARTMAPs need them.")
  @Nullable String target;

  @Mixin private TableInput format;

  /// `saved` has the features of a saved model. What a LibSVM line leaves out is 0.
  Table open(Path data, @Nullable Schema saved, Streams streams) {
    TableOptions options =
        format
            .options()
            .expectNames(
                saved == null ? NamedColumns.headerNames(named().stream()) : saved.featureNames())
            .sparse(saved == null ? 1 : saved.featureCount(), 0);
    Table table = TableInput.open(data, options, streams);
    if (!table.isSparse() || saved != null) {
      return table;
    }
    try (table) {
      if (Streams.isStandard(data) || !Files.isRegularFile(data)) {
        throw Failure.badInput(
            TableInput.nameOf(data) + ": LibSVM is read twice, to find its width; give a file");
      }
      return Table.open(data, options.sparse(Math.max(1, table.findSparseFeatureCount()), 0));
    }
  }

  NumericRows features(Table table, String tableName, @Nullable Schema saved) {
    List<Integer> taken = new ArrayList<>();
    named().forEach(name -> taken.add(NamedColumns.find(table, name)));
    if (table.isSparse()) {
      taken.add(table.columnCount() - 1);
    }
    if (saved == null) {
      return NumericRows.allBut(taken, table, tableName);
    }
    NumericRows features = NumericRows.matching(saved, taken, table, tableName);
    for (String name : named()) {
      if (features.columns().contains(NamedColumns.find(table, name))) {
        throw Failure.wrongCall("the model needs the column '" + name + "' as a feature");
      }
    }
    return features;
  }

  private List<String> named() {
    return Stream.concat(ignored.names(), Stream.of(reference, target).filter(Objects::nonNull))
        .toList();
  }
}
