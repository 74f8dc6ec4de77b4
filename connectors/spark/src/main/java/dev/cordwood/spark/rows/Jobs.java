package dev.cordwood.spark.rows;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.DataException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Function2;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/// Jobs that make one value for each partition and merge them. Spark takes each partition's value
/// from a single attempt, so a task that is tried again counts once.
public final class Jobs {
  /// Up to this many partitions, a round of merging on the executors costs more than it saves.
  private static final int MERGED_BY_THE_DRIVER = 32;

  /// What one task does.
  @FunctionalInterface
  public interface Work<R, T> extends Serializable {
    T on(int partition, Iterator<R> items);
  }

  /// May change and return `first`. The order of merging must not matter.
  @FunctionalInterface
  public interface Merger<T> extends Serializable {
    T merge(T first, T second);
  }

  private Jobs() {}

  /// Runs one job.
  ///
  /// @throws DataException if a task does, or if there is no partition
  public static <R, T extends Serializable> T merged(
      JavaRDD<R> items, Work<R, T> work, Merger<T> merger) {
    if (items.getNumPartitions() == 0) {
      throw new DataException("the data has no rows");
    }
    try {
      return items.getNumPartitions() > MERGED_BY_THE_DRIVER
          ? mergedByExecutors(items, work, merger)
          : mergedByTheDriver(items, work, merger);
    } catch (Exception failure) {
      // Scala throws its checked exceptions undeclared, so they cannot be caught by type.
      if (failure instanceof SparkException && failure.getCause() instanceof DataException data) {
        throw data;
      }
      throw failure;
    }
  }

  private static <R, T extends Serializable> T mergedByExecutors(
      JavaRDD<R> items, Work<R, T> work, Merger<T> merger) {
    return items
        .mapPartitionsWithIndex(
            (partition, own) -> List.of(new Parcel<>(work.on(partition, own))).iterator(), false)
        .treeReduce(
            (first, second) -> new Parcel<>(merger.merge(first.content(), second.content())))
        .content();
  }

  /// What `RDD.reduce` does, less its inspection of lambdas, which takes longer than a short job.
  private static <R, T extends Serializable> T mergedByTheDriver(
      JavaRDD<R> items, Work<R, T> work, Merger<T> merger) {
    AtomicReference<@Nullable T> total = new AtomicReference<>();
    // Spark hands over one result at a time.
    Function2<Object, Parcel<T>, BoxedUnit> collector =
        (partition, result) -> {
          T soFar = total.get();
          total.set(soFar == null ? result.content() : merger.merge(soFar, result.content()));
          return BoxedUnit.UNIT;
        };
    items.context().runJob(items.rdd(), new Task<>(work), collector, ClassTag.apply(Parcel.class));
    return requireNonNull(total.get());
  }

  private record Task<R, T extends Serializable>(Work<R, T> work)
      implements Function2<TaskContext, scala.collection.Iterator<R>, Parcel<T>>, Serializable {
    @Override
    public Parcel<T> apply(TaskContext task, scala.collection.Iterator<R> items) {
      return new Parcel<>(work.on(task.partitionId(), CollectionConverters.asJava(items)));
    }
  }
}
