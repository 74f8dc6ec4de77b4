package dev.cordwood.data.rows;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.ForestFeatures;
import dev.cordwood.data.columns.LabelOwners;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.support.CheckpointMarks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The settings of a `TrainingTable`, which its builder explains.
public record TrainingSettings(
    TargetNames jobs,
    List<String> categorical,
    FeatureMatcher matcher,
    @Nullable Loss loss,
    @Nullable String positive,
    IncompleteRows incomplete,
    @Nullable SplitColumn split,
    @Nullable Forest base,
    @Nullable Path checkpoint,
    int threads,
    Device device,
    TableListener listener) {
  /// The same with the earlier forest's label lists given to their columns of the table.
  public TrainingSettings settledBy(RereadableTable data) {
    Forest earlier = base;
    Forest settled =
        earlier == null
            ? null
            : data.look(
                table ->
                    LabelOwners.settle(
                        earlier,
                        table,
                        matcher,
                        otherColumns(table, jobs.find(table), true),
                        listener));
    return new TrainingSettings(
        jobs,
        categorical,
        matcher,
        loss,
        positive,
        incomplete,
        split,
        settled,
        checkpoint,
        threads,
        device,
        listener);
  }

  /// The columns that have another job than being a feature. Only the training table needs to have
  /// the groups that divide its rows.
  List<Integer> otherColumns(Table table, TargetColumns found, boolean isTraining) {
    List<Integer> columns = new ArrayList<>(found.all());
    if (split != null
        && !split.isTime()
        && (isTraining || table.findColumn(split.name()).isPresent())) {
      columns.add(NamedColumns.find(table, split.name()));
    }
    return columns;
  }

  /// Opens a table, of which nothing is known yet unless there is a forest to continue.
  public RereadableTable reread(TableSource source) {
    boolean readsTotals = CheckpointMarks.isOfFirstRelease(checkpoint);
    RereadableTable table =
        new RereadableTable(
            base == null
                ? source.with(
                    options -> options.expectNames(jobs.headerNames()).sparse(1, Double.NaN))
                : new ForestFeatures(base).expectedIn(source));
    if (readsTotals) {
      table.keepTotals();
    }
    return table;
  }
}
