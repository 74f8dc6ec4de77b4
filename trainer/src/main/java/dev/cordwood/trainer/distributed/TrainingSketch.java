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
import java.util.Arrays;
import java.util.stream.IntStream;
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
  private final float[] lowestTargets;
  private final float[] highestTargets;

  TrainingSketch(
      Schema schema,
      long firstRow,
      int targetWidth,
      FittedLoss loss,
      DistributedTraining.Batches rows) {
    values = new BinSketch(schema, firstRow);
    targetSums =
        Stream.generate(ExactSum::new).limit(loss.outputCount() + 1L).toArray(ExactSum[]::new);
    lowestTargets = new float[targetWidth];
    highestTargets = new float[targetWidth];
    Arrays.fill(lowestTargets, Float.POSITIVE_INFINITY);
    Arrays.fill(highestTargets, Float.NEGATIVE_INFINITY);
    rows.forEach(batch -> add(batch, loss), heldOut -> checked(heldOut, loss));
  }

  TrainingSketch merge(TrainingSketch other) {
    values.merge(other.values);
    addSums(other.targetSums);
    weighted |= other.weighted;
    trainingRows += other.trainingRows;
    for (int i = 0; i < lowestTargets.length; i++) {
      cover(i, other.lowestTargets[i], other.highestTargets[i]);
    }
    return this;
  }

  void requireSomethingToLearn() {
    if (trainingRows == 0) {
      throw new DataException("no row has a weight above 0");
    }
    if (IntStream.range(0, lowestTargets.length)
        .allMatch(i -> lowestTargets[i] == highestTargets[i])) {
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

  double totalWeight() {
    return targetSums[targetSums.length - 1].value();
  }

  boolean isWeighted() {
    return weighted;
  }

  long trainingRows() {
    return trainingRows;
  }

  private void add(Dataset batch, FittedLoss loss) {
    Labels labels = checked(batch, loss);
    values.add(batch);
    addSums(new Intercepts(loss).targetSums(labels));
    weighted |= labels.weights().length > 0;
    for (int row = 0; row < labels.rowCount(); row++) {
      if (labels.weight(row) > 0) {
        trainingRows++;
        for (int i = 0; i < lowestTargets.length; i++) {
          float target = labels.targets()[row * lowestTargets.length + i];
          cover(i, target, target);
        }
      }
    }
  }

  private static Labels checked(Dataset batch, FittedLoss loss) {
    Labels labels = Labels.of(batch);
    if (labels.hasOffsets() || labels.eras().length > 0) {
      throw DistributedTraining.refusal(labels.hasOffsets() ? "offsets" : "eras");
    }
    loss.check(labels);
    return labels;
  }

  private void cover(int target, float lowest, float highest) {
    lowestTargets[target] = Math.min(lowestTargets[target], lowest);
    highestTargets[target] = Math.max(highestTargets[target], highest);
  }

  private void addSums(ExactSum[] more) {
    for (int i = 0; i < more.length; i++) {
      targetSums[i].add(more[i]);
    }
  }
}
