package dev.cordwood.trainer.distributed;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Quantiles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// The way into the trainer for a cluster, which only has to run tasks on its [Partitions].
///
/// The rows are read twice, to sketch and to bin them. The trainer's own booster then runs on the
/// caller's machine, over the summed histograms of the partitions, and gives the file that
/// [GbdtTrainer#train] would give for the same rows.
public final class DistributedTraining {
  /// A histogram adds numbers below 2^30 in 63 bits.
  private static final long MAX_ROWS = 1L << 33;

  /// A value for each partition, which stays on the machine that has that partition. What it caches
  /// and broadcasts is for its maker to free after training.
  ///
  /// @param <P> the value
  public interface Partitions<P> {
    /// Runs a task on every partition, and merges one result from each. A task may be tried again.
    <R extends Serializable> R reduce(Task<P, R> task, Merger<R> merger);

    /// The results of a task, which are kept where they were made, or made again if they are lost.
    <R extends Serializable> Partitions<R> cache(Task<P, R> task);

    /// Sends a value to each machine once. The tasks of one machine share one copy.
    <V extends Serializable> Shared<V> broadcast(V value);
  }

  /// Work on one partition, whose value may be costly to get.
  @FunctionalInterface
  public interface Task<P, R> extends Serializable {
    R run(int partition, Supplier<P> value);
  }

  /// May change and return `first`. The order of merging does not matter.
  @FunctionalInterface
  public interface Merger<R> extends Serializable {
    R merge(R first, R second);
  }

  /// A task's handle on a broadcast value.
  @FunctionalInterface
  public interface Shared<V> extends Serializable {
    V get();
  }

  /// A partition's rows. They may have weights, and groups whose rows are all in this partition.
  @FunctionalInterface
  public interface Batches {
    /// Hands each row to one of the sinks. A batch need last for that call only.
    void forEach(Consumer<Dataset> training, Consumer<Dataset> validation);
  }

  /// What must be known of the rows before they are read.
  ///
  /// @param firstRows the number of each partition's first training row among all, and then the
  ///   count of all
  /// @param validationRows how many each partition has
  /// @param targetWidth the targets of a row
  /// @param largestTarget of the training rows, which tells the number of classes
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Extent(
      long[] firstRows, long[] validationRows, int targetWidth, float largestTarget)
      implements Serializable {
    public long trainingCount() {
      return firstRows[firstRows.length - 1];
    }

    public long validationCount() {
      return Arrays.stream(validationRows).sum();
    }
  }

  private DistributedTraining() {}

  /// Trains all rounds, or until early stopping. The caller must close the forest.
  ///
  /// @throws DataException if the rows cannot be learned from, or change between readings
  /// @throws IllegalArgumentException if the settings do not suit the data, or need all rows on one
  ///   machine
  public static Forest train(
      GbdtTrainer trainer, Schema schema, Partitions<Batches> rows, Extent extent) {
    GbdtSettings settings = SettingsAccess.of(trainer);
    requireDistributable(settings, extent);
    FittedLoss loss =
        FittedLoss.of(settings.loss(), extent.targetWidth(), extent.largestTarget(), 0);
    settings.check(schema, loss);
    TrainingSketch sketch =
        rows.reduce(
            (partition, own) ->
                new TrainingSketch(
                    schema, extent.firstRows()[partition], extent.targetWidth(), loss, own.get()),
            TrainingSketch::merge);
    sketch.requireSomethingToLearn();
    FeatureBins bins = sketch.bins(settings.maxBins());
    // Every later job carries the binning task in its lineage, and only the first needs the cuts.
    Shared<FeatureBins> cuts = rows.broadcast(bins);
    int outputs = loss.outputCount();
    Partitions<BinnedPartition> binned =
        rows.cache(
            (partition, own) ->
                BinnedPartition.read(partition, own.get(), extent, cuts.get(), outputs));
    return new DistributedRun(settings, loss, bins, sketch, binned).complete(schema, extent);
  }

  static IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException(
        "distributed training does not take " + what + "; train on one machine for that");
  }

  private static void requireDistributable(GbdtSettings settings, Extent extent) {
    if (settings.loss().own() != null) {
      throw refusal("the custom loss '" + settings.loss().name() + "'");
    }
    if (settings.sampling().gossTop() > 0) {
      throw refusal("GOSS");
    }
    if (settings.coverage() > 0) {
      throw refusal("a prediction interval");
    }
    if (settings.bagging()) {
      throw refusal("a random forest");
    }
    if (settings.loss().function() instanceof Quantiles) {
      throw refusal("several quantiles in one model");
    }
    if (settings.calibration() != Calibration.NONE) {
      throw refusal("a calibration");
    }
    if (!settings.classWeights().isEven()) {
      throw refusal("class weights in place of the rows' own");
    }
    if (settings.validationShare() > 0) {
      throw refusal("a validation share in place of marked validation rows");
    }
    if (settings.patience() > 0 && extent.validationCount() == 0) {
      throw new IllegalArgumentException("early stopping needs validation rows");
    }
    if (extent.trainingCount() > MAX_ROWS) {
      throw new DataException(
          "the data has " + extent.trainingCount() + " rows, and the limit is " + MAX_ROWS);
    }
  }
}
