package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.Jobs;
import dev.cordwood.spark.rows.Parcel;
import dev.cordwood.trainer.distributed.DistributedTraining;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/// An RDD as the trainer's partitions.
///
/// @param reader makes a partition's value from its items
/// @param cleanups gains what frees each cache and broadcast
record RddPartitions<I, P>(JavaRDD<I> items, Jobs.Work<I, P> reader, List<Runnable> cleanups)
    implements DistributedTraining.Partitions<P> {
  @Override
  public <R extends Serializable> R reduce(
      DistributedTraining.Task<P, R> task, DistributedTraining.Merger<R> merger) {
    return Jobs.merged(items, work(reader, task), merger::merge);
  }

  @Override
  public <R extends Serializable> DistributedTraining.Partitions<R> cache(
      DistributedTraining.Task<P, R> task) {
    Jobs.Work<I, R> work = work(reader, task);
    JavaRDD<Parcel<R>> results =
        items
            .mapPartitionsWithIndex(
                (partition, own) -> List.of(new Parcel<>(work.on(partition, own))).iterator(),
                false)
            .setName("Cordwood's binned rows")
            .persist(StorageLevel.MEMORY_AND_DISK());
    cleanups.add(() -> results.unpersist(false));
    return new RddPartitions<>(results, (partition, own) -> own.next().content(), cleanups);
  }

  @Override
  public <V extends Serializable> DistributedTraining.Shared<V> broadcast(V value) {
    Broadcast<Parcel<V>> shared =
        JavaSparkContext.fromSparkContext(items.context()).broadcast(new Parcel<>(value));
    cleanups.add(() -> shared.destroy(false));
    return () -> shared.value().content();
  }

  /// It is static so that the work cannot capture this record.
  private static <I, P, R> Jobs.Work<I, R> work(
      Jobs.Work<I, P> reader, DistributedTraining.Task<P, R> task) {
    return (partition, own) -> task.run(partition, () -> reader.on(partition, own));
  }
}
