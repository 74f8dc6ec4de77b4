package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.chart.ScatterChart;
import dev.cordwood.data.cluster.ClusterColumns;
import dev.cordwood.data.cluster.ClusterRows;
import dev.cordwood.data.cluster.GroupedRows;
import dev.cordwood.data.cluster.RowGrouping;
import dev.cordwood.data.cluster.SeriesClusters;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.learners.odac.SeriesCluster;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// Takes a table through a method, and writes all that was asked for.
record ClusterJob(TableSource data, ClusterColumns input, ClusterOutput output, Streams streams) {

  private static final int DECIMALS = 3;

  /// `saved` has the features of a saved model.
  void groupRows(RowGrouping grouping, @Nullable Schema saved) {
    try (Table table = input.open(data, saved)) {
      NumericRows features = input.features(table, saved);
      Optional<ScatterChart> chart = output.startChart(table, features);
      List<Integer> kept = output.results.layout().keptColumns(table);
      ClusterRows rows = new ClusterRows(table, features, input, kept, streams);
      GroupedRows groups = grouping.group(rows);
      ClusterReport report = ClusterReport.of(groups, rows.reference);
      output.save(groups.model);
      chart.ifPresent(points -> output.draw(points, rows, groups, streams));
      List<IntFunction<@Nullable String>> columns = List.copyOf(groups.columns.values());
      output.writeTable(
          table,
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
      throw Failure.badInput(data.name() + ": " + bad.getMessage());
    }
  }

  /// The rows stream through, and may have gaps.
  void groupSeries(Function<Schema, Odac> start, @Nullable Schema saved) {
    try (Table table = input.open(data, saved)) {
      NumericRows features = input.features(table, saved);
      Odac odac = start.apply(features.schema());
      SeriesClusters found = SeriesClusters.learn(odac, table, features, streams);
      SeriesCluster tree = found.tree();
      if (tree.children().isEmpty()
          && tree.bound().isEmpty()
          && found.changes().equals(List.of(1L))) {
        streams.warn("the rows ended before the first test for a split; lower --check-every");
      }
      output.save(odac::toBytes);
      output.draw(() -> tree.toGraphviz(DECIMALS), streams);
      int[] clusters = found.clusterOfEachSeries();
      output.writeTable(
          table,
          clusters.length,
          List.of("series"),
          (series, unused) -> tree.names().get(series),
          clusters,
          streams);
      output.report(ClusterReport.of(tree, found.rowCount(), found.changes(), DECIMALS), streams);
    } catch (DataException bad) {
      throw Failure.badInput(data.name() + ": " + bad.getMessage());
    }
  }
}
