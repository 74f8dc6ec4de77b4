package dev.cordwood.spark.training;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.rows.Columns;
import dev.cordwood.spark.rows.Jobs;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.distributed.DistributedTraining;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/// Counts a data frame's rows, and hands its partitions to the trainer.
public final class SparkTraining {
  private SparkTraining() {}

  /// The caller must close the forest. `checkWidth` is told the number of features before training.
  public static Forest train(
      Dataset<?> frame, RowFormat format, GbdtTrainer trainer, IntConsumer checkWidth) {
    StructField group = format.group();
    JavaRDD<InternalRow> rows =
        Columns.rows(group == null ? frame : byQuery(frame, group), format.fields());
    RowCounts counts =
        Jobs.merged(
            rows, (partition, own) -> new RowCounts(partition, own, format), RowCounts::merge);
    DistributedTraining.Extent extent = counts.extent(format);
    int targetWidth = extent.targetWidth();
    checkWidth.accept(counts.width());
    Schema schema = FeatureSchema.of(format, counts.width());
    List<Runnable> cleanups = new ArrayList<>();
    try {
      RddPartitions<InternalRow, DistributedTraining.Batches> batches =
          new RddPartitions<>(
              rows,
              (partition, own) -> new PartitionBatches(partition, own, format, schema, targetWidth),
              cleanups);
      return DistributedTraining.train(trainer, schema, batches, extent);
    } finally {
      if (!rows.context().isStopped()) {
        cleanups.reversed().forEach(Runnable::run);
      }
    }
  }

  /// A stable sort that keeps each query in one partition. A shuffle alone would leave a query's
  /// rows in any order, and that order breaks the ties between their scores.
  private static Dataset<?> byQuery(Dataset<?> frame, StructField group) {
    String place = "cordwood_place";
    while (Columns.has(frame.schema(), place)) {
      place += "_";
    }
    Column query = Columns.named(group.name());
    return frame
        .withColumn(place, functions.monotonically_increasing_id())
        .repartitionByRange(query)
        .sortWithinPartitions(query, functions.col(place));
  }
}
