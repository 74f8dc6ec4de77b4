package dev.cordwood.trainer.distributed;

import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import dev.cordwood.trainer.support.ExactSum;
import java.io.Serializable;
import java.util.stream.Stream;

/// What the first reading of some partitions learns: where to cut the features, where the margins
/// start, and whether there is anything to learn.
final class TrainingSketch implements Serializable {
  private static final long serialVersionUID = 1;

  private final BinSketch values;
  private final ExactSum[] targetSums;
  private boolean weighted;

  // Among the rows that have weight.
  private long trainingRows;
  private float lowestTarget = Float.POSITIVE_INFINITY;
  private float highestTarget = Float.NEGATIVE_INFINITY;

  TrainingSketch(Schema schema, long firstRow, FittedLoss loss, DistributedTraining.Batches rows) {
    values = new BinSketch(schema, firstRow);
    targetSums =
        Stream.generate(ExactSum::new).limit(loss.outputCount() + 1L).toArray(ExactSum[]::new);
    rows.forEach(batch -> add(batch, loss));
  }

  TrainingSketch merge(TrainingSketch other) {
    values.merge(other.values);
    addSums(other.targetSums);
    weighted |= other.weighted;
    trainingRows += other.trainingRows;
    lowestTarget = Math.min(lowestTarget, other.lowestTarget);
    highestTarget = Math.max(highestTarget, other.highestTarget);
    return this;
  }

  void requireSomethingToLearn() {
    if (trainingRows == 0) {
      throw new DataException("no row has a weight above 0");
    }
    if (lowestTarget == highestTarget) {
      throw new DataException(
          "the target is constant over the training rows, so there is nothing to learn");
    }
  }

  FeatureBins bins(int maxBins) {
    return (FeatureBins) values.bins(maxBins);
  }

  ExactSum[] targetSums() {
    return targetSums;
  }

  boolean isWeighted() {
    return weighted;
  }

  long trainingRows() {
    return trainingRows;
  }

  private void add(Dataset batch, FittedLoss loss) {
    Labels labels = Labels.of(batch);
    loss.check(labels);
    values.add(batch);
    addSums(new Intercepts(loss).targetSums(labels));
    weighted |= labels.weights().length > 0;
    for (int row = 0; row < labels.rowCount(); row++) {
      if (labels.weight(row) > 0) {
        trainingRows++;
        lowestTarget = Math.min(lowestTarget, labels.targets()[row]);
        highestTarget = Math.max(highestTarget, labels.targets()[row]);
      }
    }
  }

  private void addSums(ExactSum[] more) {
    for (int i = 0; i < more.length; i++) {
      targetSums[i].add(more[i]);
    }
  }
}
