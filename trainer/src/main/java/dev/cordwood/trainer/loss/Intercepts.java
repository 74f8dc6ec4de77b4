package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.support.ExactSum;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Finds the constant margins that training starts from, one for each output: those that predict
/// the mean target, or the quantile that the loss asks for. With offsets it is their sum with the
/// offsets that does so.
public record Intercepts(FittedLoss loss) {
  private static final int MAX_REFINEMENTS = 30;
  private static final double SETTLED = 1e-4;

  public double[] of(Labels labels) {
    double[] quantiles = loss.startingQuantiles();
    if (quantiles.length > 0) {
      return quantiles(labels, quantiles);
    }
    double[] plain = fromSums(targetSums(labels));
    return labels.hasOffsets() && !loss.ranks() ? besideOffsets(plain, labels) : plain;
  }

  /// The weighted sum of each output's target, and then the sum of the weights. Sums of parts of
  /// the rows can be merged.
  public ExactSum[] targetSums(Labels labels) {
    boolean classes = loss.function() instanceof Formula.Joint;
    int width = labels.width();
    ExactSum[] sums = new ExactSum[loss.outputCount() + 1];
    Arrays.setAll(sums, index -> new ExactSum());
    for (int row = 0; row < labels.rowCount(); row++) {
      double weight = labels.weight(row);
      sums[sums.length - 1].add(weight);
      for (int i = 0; i < width; i++) {
        float target = labels.targets()[row * width + i];
        sums[classes ? (int) target : i].add(classes ? weight : weight * target);
      }
    }
    return sums;
  }

  /// For a loss that starts from the mean, and rows without offsets. Only the order of scores
  /// matters to a ranking, which starts from 0.
  public double[] fromSums(ExactSum[] targetSums) {
    double[] margins = new double[loss.outputCount()];
    for (int output = 0; output < margins.length && !loss.ranks(); output++) {
      double mean = targetSums[output].value() / targetSums[margins.length].value();
      margins[output] = (float) loss.function().link().marginOf(mean);
    }
    return margins;
  }

  private static double[] quantiles(Labels labels, double[] quantiles) {
    int outputs = quantiles.length;
    int[] rows = IntStream.range(0, labels.rowCount()).toArray();
    double[] margins = new double[outputs];
    Arrays.setAll(
        margins,
        output ->
            WeightedQuantile.of(
                rows,
                row -> labels.target(row, output) - labels.offset(row * outputs + output),
                labels,
                quantiles[output]));
    return margins;
  }

  /// Moves the intercepts until the mean prediction has the `wanted` margins. One move is exact for
  /// the identity and the logarithm; the other links take several, none of which overshoots.
  private double[] besideOffsets(double[] wanted, Labels labels) {
    LossLink link = loss.function().link();
    double[] intercepts = new double[wanted.length];
    double largestMove = Double.POSITIVE_INFINITY;
    for (int moves = 0; moves < MAX_REFINEMENTS && largestMove > SETTLED; moves++) {
      double[] means = meanPredictions(intercepts, labels);
      largestMove = 0;
      for (int output = 0; output < means.length; output++) {
        double moved = (float) (intercepts[output] + wanted[output] - link.marginOf(means[output]));
        largestMove = Math.max(largestMove, Math.abs(moved - intercepts[output]));
        intercepts[output] = moved;
      }
    }
    return intercepts;
  }

  private double[] meanPredictions(double[] intercepts, Labels labels) {
    double[] sums = new double[intercepts.length];
    double[] predictions = new double[intercepts.length];
    double total = 0;
    for (int row = 0; row < labels.rowCount(); row++) {
      for (int output = 0; output < sums.length; output++) {
        predictions[output] = intercepts[output] + labels.offset(row * sums.length + output);
      }
      loss.function().link().toMeans(predictions);
      total += labels.weight(row);
      for (int output = 0; output < sums.length; output++) {
        sums[output] += labels.weight(row) * predictions[output];
      }
    }
    for (int output = 0; output < sums.length; output++) {
      sums[output] /= total;
    }
    return sums;
  }
}
