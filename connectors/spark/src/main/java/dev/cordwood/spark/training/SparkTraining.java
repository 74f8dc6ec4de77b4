package dev.cordwood.spark.training;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.rows.Jobs;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.distributed.DistributedTraining;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;

/// Counts a data frame's rows, and hands its partitions to the trainer.
public final class SparkTraining {
  private SparkTraining() {}

  /// The caller must close the forest.
  public static Forest train(JavaRDD<InternalRow> rows, RowFormat format, GbdtTrainer trainer) {
    RowCounts counts =
        Jobs.merged(
            rows, (partition, own) -> new RowCounts(partition, own, format), RowCounts::merge);
    Schema schema = FeatureSchema.of(format, counts.width());
    List<Runnable> cleanups = new ArrayList<>();
    try {
      RddPartitions<InternalRow, DistributedTraining.Batches> batches =
          new RddPartitions<>(
              rows,
              (partition, own) -> sink -> format.read(partition, own, schema, sink),
              cleanups);
      return DistributedTraining.train(
          trainer, schema, batches, counts.firstRows(), counts.largestTarget());
    } finally {
      if (!rows.context().isStopped()) {
        cleanups.reversed().forEach(Runnable::run);
      }
    }
  }
}
