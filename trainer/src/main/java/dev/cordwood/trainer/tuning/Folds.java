package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.EarlyStopping;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RowUnits;
import dev.cordwood.trainer.data.RowUnits.Fold;
import dev.cordwood.trainer.data.SplitRule;
import dev.cordwood.trainer.data.ValueSketch;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.metric.Metric;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/// A data set that is binned once, to be trained on and measured fold by fold. The bins come from
/// the features of all rows, and from no target. It closes the bins only if it made them.
final class Folds implements AutoCloseable {
  private final GbdtSettings settings;
  private final SplitStrategy split;
  private final FittedLoss loss;
  private final BinnedRows rows;
  private final boolean ownsRows;

  Folds(GbdtTrainer trainer, TrainingData data, SplitStrategy split) {
    this.settings = SettingsAccess.of(trainer);
    this.split = split;
    this.loss = FittedLoss.of(settings.loss(), Labels.of(data), data.schema().classNames().size());
    this.ownsRows = data instanceof Dataset;
    this.rows =
        (BinnedRows)
            (data instanceof Dataset raw ? bin(raw, SettingsAccess.threadsOf(trainer)) : data);
  }

  /// The folds of one repetition, from 0. Each repetition deals the rows anew.
  List<Fold> divide(int count, int repetition) {
    long seed = settings.sampling().seed();
    return RowUnits.of(
            split, rows.labels(), loss, repetition == 0 ? seed : Draws.bits(seed, repetition))
        .folds(count);
  }

  boolean followTime() {
    return ((SplitRule) split).followsTime();
  }

  BinnedRows rows() {
    return rows;
  }

  FittedLoss loss() {
    return loss;
  }

  /// The trainer's metric, or else that of its loss.
  Metric<?> metric() {
    return new EarlyStopping(settings, loss).metric();
  }

  /// Any rows that the run holds out, to stop early or to calibrate, are among the fold's training
  /// rows. So the rows that measure it have no say in the model.
  TrainingRun.Builder newRun(GbdtTrainer trainer, Fold fold) {
    return trainer.newRun(rows).split(split).trainOn(fold.training());
  }

  /// Trains for as long as it `mayGoOn`, and gives nothing if that was not to the end.
  Optional<FoldOutcome> predict(
      GbdtTrainer trainer, Fold fold, BooleanSupplier mayGoOn, Consumer<String> warnings) {
    try (TrainingRun run = newRun(trainer, fold).onWarning(warnings).start()) {
      while (!run.isDone()) {
        if (!mayGoOn.getAsBoolean()) {
          return Optional.empty();
        }
        run.step();
      }
      try (Forest forest = run.complete();
          BinnedRows unseen = rows.select(fold.validation())) {
        return Optional.of(new FoldOutcome(forest, unseen));
      }
    }
  }

  /// A fold may lack what the whole data has, so its faults must say whose they are.
  static DataException inFold(int number, DataException fault) {
    return new DataException("in fold " + number + ", " + fault.getMessage());
  }

  @Override
  public void close() {
    if (ownsRows) {
      rows.close();
    }
  }

  private BinnedDataset bin(Dataset raw, int threads) {
    Bins bins =
        ValueSketch.binsOf(raw.schema(), sink -> sink.accept(raw), settings.maxBins(), threads);
    return BinnedDataset.builder(bins).threads(threads).add(raw).build();
  }
}
