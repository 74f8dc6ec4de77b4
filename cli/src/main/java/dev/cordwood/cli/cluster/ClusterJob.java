package dev.cordwood.cli.cluster;

import dev.cordwood.cli.chart.ScatterChart;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.learners.odac.SeriesCluster;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// Takes a table through a method, and writes all that was asked for.
record ClusterJob(Path data, ClusterInput input, ClusterOutput output, Streams streams) {

  private static final int DECIMALS = 3;

  /// `saved` has the features of a saved model.
  void groupRows(RowGrouping grouping, @Nullable Schema saved) {
    try (Table table = input.open(data, saved, streams)) {
      NumericRows features = input.features(table, name(), saved);
      Optional<ScatterChart> chart = output.startChart(table, features);
      List<Integer> kept = output.results.keptColumns(table);
      ClusterRows rows = new ClusterRows(table, name(), features, input, kept, streams);
      RowGroups groups = grouping.group(rows);
      ClusterReport report = ClusterReport.of(groups, rows.reference);
      output.save(groups.model);
      chart.ifPresent(points -> output.draw(points, rows, groups, streams));
      List<IntFunction<String>> columns = List.copyOf(groups.columns.values());
      output.writeTable(
          table,
          kept,
          rows.count(),
          List.copyOf(groups.columns.keySet()),
          (row, column) ->
              column < kept.size()
                  ? rows.kept(row, column)
                  : columns.get(column - kept.size()).apply(row),
          groups.classNames.isEmpty() ? groups.groupOfRow : null,
          streams);
      output.report(report, streams);
    } catch (DataException bad) {
      throw Failure.badInput(name() + ": " + bad.getMessage());
    }
  }

  /// The rows stream through, and may have gaps.
  void groupSeries(Function<Schema, Odac> start, @Nullable Schema saved) {
    try (Table table = input.open(data, saved, streams)) {
      NumericRows features = input.features(table, name(), saved);
      Odac odac = start.apply(features.schema());
      long before = odac.rowCount();
      List<Long> changes = learn(odac, table, features);
      if (odac.rowCount() == before) {
        throw Failure.badInput(name() + " has no rows");
      }
      table.warnings().forEach(streams::warn);
      SeriesCluster tree = named(odac.tree(), odac.schema(), features.columns());
      if (tree.children().isEmpty() && tree.bound().isEmpty() && changes.equals(List.of(1L))) {
        streams.warn("the rows ended before the first test for a split; lower --check-every");
      }
      output.save(odac::toBytes);
      output.draw(() -> tree.toGraphviz(DECIMALS), streams);
      int[] clusters = new int[tree.series().size()];
      List<SeriesCluster> leaves = tree.leaves();
      for (int leaf = 0; leaf < leaves.size(); leaf++) {
        for (int series : leaves.get(leaf).series()) {
          clusters[series] = leaf;
        }
      }
      output.writeTable(
          table,
          List.of(),
          clusters.length,
          List.of("series"),
          (series, _) -> tree.names().get(series),
          clusters,
          streams);
      output.report(ClusterReport.of(tree, odac.rowCount() - before, changes, DECIMALS), streams);
    } catch (DataException bad) {
      throw Failure.badInput(name() + ": " + bad.getMessage());
    }
  }

  /// Returns the rows after which the tree changed. Rows of bare separators are left out.
  private List<Long> learn(Odac odac, Table table, NumericRows features) {
    List<Long> changes = new ArrayList<>();
    features.readAll(
        table,
        List.of(),
        (number, row, _) -> {
          try {
            if (!NumericRows.isEmpty(row) && odac.learn(row)) {
              changes.add(number);
            }
          } catch (DataException bad) {
            throw Failure.badInput(name() + ", data row " + number + ": " + bad.getMessage());
          }
        });
    return changes;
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

  private String name() {
    return TableInput.nameOf(data);
  }
}
