package dev.cordwood.data.cluster;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The columns of a table to cluster that are not features, each named or numbered from 1.
///
/// @param reference known classes to score the clusters against
/// @param target classes to learn, or to test a saved model on
public record ClusterColumns(
    List<String> ignored, @Nullable String reference, @Nullable String target) {
  /// `saved` has the features of a saved model. What a LibSVM line leaves out is 0.
  public Table open(TableSource data, @Nullable Schema saved) {
    TableSource source =
        data.with(
            options ->
                options
                    .expectNames(
                        saved == null
                            ? NamedColumns.headerNames(named().stream())
                            : saved.featureNames())
                    .sparse(saved == null ? 1 : saved.featureCount(), 0));
    Table table = source.open();
    if (!table.isSparse() || saved != null) {
      return table;
    }
    try (table) {
      if (data.file().isEmpty()) {
        throw new InputException(
            data.name() + ": LibSVM is read twice, to find its width; give a file");
      }
      int width = Math.max(1, table.findSparseFeatureCount());
      return source.with(options -> options.sparse(width, 0)).open();
    }
  }

  public NumericRows features(Table table, @Nullable Schema saved) {
    List<Integer> taken = new ArrayList<>(NamedColumns.findAll(table, named()));
    if (table.isSparse()) {
      taken.add(table.columnCount() - 1);
    }
    if (saved == null) {
      return NumericRows.allBut(taken, table);
    }
    NumericRows features = NumericRows.matching(saved, taken, table);
    for (String name : named()) {
      if (!Collections.disjoint(features.columns(), NamedColumns.findAll(table, List.of(name)))) {
        throw new SettingException("the model needs the column '" + name + "' as a feature");
      }
    }
    return features;
  }

  private List<String> named() {
    return Stream.concat(ignored.stream(), Stream.of(reference, target).filter(Objects::nonNull))
        .toList();
  }
}
