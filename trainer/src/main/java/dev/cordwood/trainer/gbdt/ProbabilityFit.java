package dev.cordwood.trainer.gbdt;

import dev.cordwood.engine.model.ClassScores;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.trainer.boost.Calibrator;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Fits a [Calibrator] to the margins of the calibration rows. Their own weights count, and class
/// weights do not, so the result is right for the classes as they occur.
final class ProbabilityFit {
  private final Link link;
  private final int outputs;
  private final float[] margins;
  private final Labels labels;
  private final double[] weights;

  ProbabilityFit(FittedLoss loss, float[] margins, Labels labels) {
    this.link = loss.function().link().inverse;
    this.outputs = loss.outputCount();
    this.margins = margins;
    this.labels = labels;
    this.weights = IntStream.range(0, labels.rowCount()).mapToDouble(labels::weight).toArray();
  }

  /// Of the margins divided by `divisor`, which for a random forest is its number of rounds.
  Calibrator sigmoid(int divisor) {
    double[] scores =
        IntStream.range(0, margins.length)
            .mapToDouble(i -> (double) margins[i] / divisor)
            .toArray();
    double[] memberships = memberships();
    double[] slopes = new double[outputs];
    if (link == Link.SOFTMAX) {
      PlattScaling.Line line = PlattScaling.fit(scores, memberships, weights);
      Arrays.fill(slopes, line.slope());
      return new Calibrator(slopes, line.intercepts(), Stages.NONE, link);
    }
    double[] intercepts = new double[outputs];
    for (int output = 0; output < outputs; output++) {
      double[] pairs = new double[2 * weights.length];
      double[] sides = new double[pairs.length];
      for (int row = 0; row < weights.length; row++) {
        pairs[2 * row + 1] = scores[row * outputs + output];
        sides[2 * row + 1] = memberships[row * outputs + output];
        sides[2 * row] = 1 - sides[2 * row + 1];
      }
      PlattScaling.Line line = PlattScaling.fit(pairs, sides, weights);
      slopes[output] = line.slope();
      intercepts[output] = line.intercepts()[1];
    }
    return new Calibrator(slopes, intercepts, Stages.NONE, link);
  }

  /// A class's curve sees only that class's probability. So among several classes the sigmoid comes
  /// first, to take out the bias between them that class weights cause.
  Calibrator isotonic() {
    double[] slopes = new double[outputs];
    Arrays.fill(slopes, 1);
    Calibrator first =
        link == Link.SOFTMAX
            ? sigmoid(1)
            : new Calibrator(slopes, new double[outputs], Stages.NONE, link);
    float[] folded = new float[margins.length];
    for (int i = 0; i < folded.length; i++) {
      folded[i] =
          (float) (first.slopes()[i % outputs] * margins[i] + first.intercepts()[i % outputs]);
    }
    ClassScores input = link == Link.SOFTMAX ? ClassScores.SOFTMAX : ClassScores.MARGINS;
    double[] scores = ClassScores.apply(input.stages(outputs), folded, outputs);
    double[] memberships = memberships();
    List<ClassScores.Curve> curves =
        IntStream.range(0, outputs)
            .mapToObj(
                output ->
                    IsotonicRegression.fit(
                        column(scores, output), column(memberships, output), weights))
            .toList();
    return new Calibrator(first.slopes(), first.intercepts(), input.calibrated(curves, link), link);
  }

  /// Row-major: how far each row belongs to the class or label of each output.
  private double[] memberships() {
    float[] targets = labels.targets();
    return IntStream.range(0, margins.length)
        .mapToDouble(
            i -> link != Link.SOFTMAX ? targets[i] : targets[i / outputs] == i % outputs ? 1 : 0)
        .toArray();
  }

  private double[] column(double[] values, int output) {
    return IntStream.range(0, weights.length)
        .mapToDouble(row -> values[row * outputs + output])
        .toArray();
  }
}
