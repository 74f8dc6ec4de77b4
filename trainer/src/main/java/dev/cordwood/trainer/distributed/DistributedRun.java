package dev.cordwood.trainer.distributed;

import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.boost.EarlyStopping;
import dev.cordwood.trainer.boost.ForestFrame;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.Provenance;
import dev.cordwood.trainer.boost.RunTrees;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/// The driver's side of a run, once the rows are binned: it finds where the margins start, drives
/// the [Booster], and validates each round.
final class DistributedRun {
  private final GbdtSettings settings;
  private final FittedLoss loss;
  private final FeatureBins bins;
  private final TrainingSketch sketch;
  private final double[] intercepts;
  private final CallLog log;
  private final EarlyStopping stopping;

  DistributedRun(
      GbdtSettings settings,
      FittedLoss loss,
      FeatureBins bins,
      TrainingSketch sketch,
      DistributedTraining.Partitions<BinnedPartition> partitions) {
    this.settings = settings;
    this.loss = loss;
    this.bins = bins;
    this.sketch = sketch;
    OptionalDouble quantile = loss.function().startingQuantile();
    this.intercepts =
        quantile.isEmpty()
            ? new Intercepts(loss).fromSums(sketch.targetSums())
            : new RadixQuantiles(quantile.getAsDouble(), sketch.totalWeight())
                .of(loss.outputCount(), pass -> targetDigits(partitions, pass));
    this.log =
        new CallLog(
            partitions, new PartitionWorkers(loss, intercepts, settings.sampling().rowShare() < 1));
    this.stopping = new EarlyStopping(settings, loss);
  }

  /// The caller must close the forest.
  Forest complete(Schema schema, DistributedTraining.Extent extent) {
    RunTrees rounds = boost(extent.validationCount() > 0);
    Question.LossSums losses = log.ask(new Question.TrainingLoss());
    new Divergence(loss)
        .between(losses.atStart() / losses.weight(), losses.now() / losses.weight())
        .ifPresent(Divergence::log);
    Provenance provenance =
        new Provenance(
            settings,
            new Provenance.Data(
                schema.featureCount(),
                extent.trainingCount(),
                sketch.trainingRows(),
                extent.validationCount(),
                0,
                sketch.isWeighted(),
                false,
                0),
            Map.of(),
            rounds.roundCount(),
            stopping.hasStalled() ? Provenance.End.EARLY_STOPPING : Provenance.End.ALL_ROUNDS,
            stopping.bestRounds(),
            stopping.metric().name(),
            stopping.values(),
            OptionalDouble.empty());
    try (ForestFrame frame = ForestFrame.boosted(schema, loss.objective(List.of()), intercepts)) {
      return frame.build(rounds, provenance, Map.of(), Optional.empty(), Optional.empty());
    }
  }

  private RunTrees boost(boolean validates) {
    if (validates) {
      EarlyStopping.requireMeasurable(stopping.metric(), validate(stopping.metric()));
    }
    try (TrainingBackend backend =
            new DistributedBackend(log, Histograms.length(bins.layout(), 1));
        ThreadTeam alone = new ThreadTeam(1)) {
      Booster booster = new Booster(backend, bins, 1, settings, loss.maxStep(), leafRefit(), alone);
      RunTrees rounds = new RunTrees();
      while (rounds.roundCount() < settings.rounds() && !stopping.hasStalled()) {
        rounds.add(booster.round(rounds.roundCount()));
        if (validates) {
          stopping.add(validate(stopping.metric()));
        }
      }
      return rounds;
    }
  }

  private <S extends Serializable> double validate(Metric<S> metric) {
    return metric.finish(log.ask(new Question.Validation<>(metric)));
  }

  private Booster.LeafRefit leafRefit() {
    double[] quantiles = loss.leafQuantiles();
    if (quantiles.length == 0) {
      return Booster.LeafRefit.NONE;
    }
    RadixQuantiles search = new RadixQuantiles(quantiles[0], sketch.totalWeight());
    return (tree, output) -> {
      BinTree binned = bins.tree(output, tree.nodes());
      double[] values =
          search.of(tree.nodeCount(), pass -> log.ask(new Question.ResidualDigits(binned, pass)));
      for (int node = 0; node < values.length; node++) {
        if (tree.isLeaf(node)) {
          tree.setValue(node, values[node]);
        }
      }
    };
  }

  /// The pass's sums, with a set of targets for each output.
  private static long[] targetDigits(
      DistributedTraining.Partitions<BinnedPartition> partitions, RadixQuantiles.Pass pass) {
    return partitions.reduce(
        (partition, rows) -> {
          Labels labels = rows.get().training().labels();
          int width = pass.found().length;
          long[] sums = pass.newSums();
          for (int at = 0; at < labels.targets().length; at++) {
            pass.add(sums, at % width, labels.targets()[at], labels.weight(at / width));
          }
          return sums;
        },
        Question::add);
  }
}
