package dev.cordwood.trainer.distributed;

import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.boost.ForestFrame;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.Provenance;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /// A partition's rows, with one target and perhaps a weight each.
  @FunctionalInterface
  public interface Batches {
    /// A batch need last for that call only.
    void forEach(Consumer<Dataset> sink);
  }

  private DistributedTraining() {}

  /// Trains all rounds. The caller must close the forest.
  ///
  /// @param trainer its loss must have derivatives that each row has on its own and start from a
  ///   mean, and it must not use GOSS or hold rows out
  /// @param firstRows the number of each partition's first row among all, and then the count of all
  /// @param largestTarget which tells the number of classes
  /// @throws DataException if the rows cannot be learned from, or change between readings
  public static Forest train(
      GbdtTrainer trainer,
      Schema schema,
      Partitions<Batches> rows,
      long[] firstRows,
      float largestTarget) {
    long rowCount = firstRows[firstRows.length - 1];
    if (rowCount > MAX_ROWS) {
      throw new DataException("the data has " + rowCount + " rows, and the limit is " + MAX_ROWS);
    }
    GbdtSettings settings = SettingsAccess.of(trainer);
    FittedLoss loss = FittedLoss.of(settings.loss(), 1, largestTarget, 0);
    settings.check(schema, loss);
    TrainingSketch sketch =
        rows.reduce(
            (partition, own) -> new TrainingSketch(schema, firstRows[partition], loss, own.get()),
            TrainingSketch::merge);
    sketch.requireSomethingToLearn();
    FeatureBins bins = sketch.bins(settings.maxBins());
    double[] intercepts = new Intercepts(loss).fromSums(sketch.targetSums());
    // Every later job carries the binning task in its lineage, and only the first needs the cuts.
    Shared<FeatureBins> cuts = rows.broadcast(bins);
    boolean weighted = sketch.isWeighted();
    CallLog log =
        new CallLog(
            rows.cache(
                (partition, own) ->
                    new BinnedPartition(
                        cuts.get(),
                        firstRows[partition],
                        firstRows[partition + 1] - firstRows[partition],
                        weighted,
                        intercepts.length,
                        own.get())),
            new PartitionWorkers(loss, intercepts, settings.sampling().rowShare() < 1));
    List<List<GrownTree>> rounds = boost(log, bins, settings, loss);
    PartitionReply.LossSums losses = log.losses();
    new Divergence(loss)
        .between(losses.atStart() / losses.weight(), losses.now() / losses.weight())
        .ifPresent(Divergence::log);
    Provenance provenance =
        new Provenance(
            settings,
            new Provenance.Data(
                schema.featureCount(), rowCount, sketch.trainingRows(), 0, 0, weighted, false, 0),
            Map.of(),
            rounds.size(),
            Provenance.End.ALL_ROUNDS,
            0,
            loss.function().metric().name(),
            List.of());
    try (ForestFrame frame = new ForestFrame(schema, loss.objective(List.of()), intercepts)) {
      return frame.build(rounds, provenance, Map.of(), Optional.empty());
    }
  }

  private static List<List<GrownTree>> boost(
      CallLog log, FeatureBins bins, GbdtSettings settings, FittedLoss loss) {
    try (TrainingBackend backend =
            new DistributedBackend(log, Histograms.length(bins.layout(), 1));
        ThreadTeam alone = new ThreadTeam(1)) {
      Booster booster =
          new Booster(backend, bins, 1, settings, loss.maxStep(), Booster.LeafRefit.NONE, alone);
      List<List<GrownTree>> rounds = new ArrayList<>();
      while (rounds.size() < settings.rounds()) {
        rounds.add(booster.round(rounds.size()));
      }
      return rounds;
    }
  }
}
