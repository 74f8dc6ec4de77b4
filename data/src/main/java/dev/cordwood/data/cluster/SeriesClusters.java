package dev.cordwood.data.cluster;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.learners.odac.SeriesCluster;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.List;

/// What ODAC has made of the columns of a table, as time series.
///
/// @param rowCount the rows of this table that it learned
/// @param changes those after which the tree changed
public record SeriesClusters(SeriesCluster tree, long rowCount, List<Long> changes) {
  /// The rows stream through, and may have gaps. Those of bare separators are left out.
  public static SeriesClusters learn(
      Odac odac, Table table, NumericRows features, TableListener listener) {
    long before = odac.rowCount();
    List<Long> changes = new ArrayList<>();
    features.readAll(
        table,
        List.of(),
        (number, row, unused) -> {
          try {
            if (!NumericRows.isEmpty(row) && odac.learn(row)) {
              changes.add(number);
            }
          } catch (DataException bad) {
            throw new InputException(
                table.name() + ", data row " + number + ": " + bad.getMessage());
          }
        });
    if (odac.rowCount() == before) {
      throw new InputException(table.name() + " has no rows");
    }
    table.warnings().forEach(listener::warn);
    return new SeriesClusters(
        named(odac.tree(), odac.schema(), features.columns()), odac.rowCount() - before, changes);
  }

  public int[] clusterOfEachSeries() {
    int[] clusters = new int[tree.series().size()];
    List<SeriesCluster> leaves = tree.leaves();
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      for (int series : leaves.get(leaf).series()) {
        clusters[series] = leaf;
      }
    }
    return clusters;
  }

  /// Calls series without names by their columns, as the other commands do.
  private static SeriesCluster named(SeriesCluster tree, Schema schema, List<Integer> columns) {
    if (!schema.featureNames().isEmpty()) {
      return tree;
    }
    return new SeriesCluster(
        tree.series(),
        tree.series().stream().map(series -> "column_" + (columns.get(series) + 1)).toList(),
        tree.diameter(),
        tree.secondDiameter(),
        tree.bound(),
        tree.children().stream().map(child -> named(child, schema, columns)).toList());
  }
}
