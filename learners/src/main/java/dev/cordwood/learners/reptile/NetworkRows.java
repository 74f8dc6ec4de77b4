package dev.cordwood.learners.reptile;

import dev.cordwood.learners.fitting.Examples;
import dev.cordwood.learners.fitting.Shuffle;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/// Rows as a network takes them, and the tasks that some of them make. For one thread.
final class NetworkRows {
  private final Layers layers;
  private final double[] inputs;
  private final double[] targets;
  private final double[] weights;

  NetworkRows(NetworkFrame frame, Examples examples) {
    this.layers = new Layers(frame.sizes);
    this.inputs = frame.inputs(examples.values());
    this.targets = frame.targets(examples);
    this.weights = examples.weights();
  }

  /// The parameters after some steps on all rows, none of which raises their loss.
  double[] descend(double[] start, int steps, double firstRate) {
    int[] all = IntStream.range(0, targets.length).toArray();
    double[] parameters = start.clone();
    double[] trial = new double[start.length];
    double[] gradient = new double[start.length];
    double loss = loss(parameters);
    double rate = firstRate;
    for (int step = 0; step < steps; step++) {
      Arrays.fill(gradient, 0);
      addMeanGradient(parameters, all, all.length, gradient);
      for (; rate > 0; rate /= 2) {
        for (int i = 0; i < trial.length; i++) {
          trial[i] = parameters[i] - rate * gradient[i];
        }
        double trialLoss = loss(trial);
        if (trialLoss <= loss) {
          loss = trialLoss;
          System.arraycopy(trial, 0, parameters, 0, trial.length);
          break;
        }
      }
    }
    return parameters;
  }

  /// The task whose every step draws a new batch from `rows`, which it reorders.
  ReptileTask batches(int[] rows, int batchRows, RandomGenerator random) {
    int count = Math.min(batchRows, rows.length);
    return (parameters, gradient) -> {
      Shuffle.toFront(rows, rows.length, count, random);
      addMeanGradient(parameters, rows, count, gradient);
    };
  }

  /// The weighted mean loss of all rows.
  double loss(double[] parameters) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < targets.length; row++) {
      sum += weights[row] * layers.loss(parameters, inputs, row, targets[row]);
      total += weights[row];
    }
    return sum / total;
  }

  private void addMeanGradient(double[] parameters, int[] rows, int count, double[] gradient) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[rows[i]];
    }
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      layers.addGradient(parameters, inputs, row, targets[row], weights[row] / total, gradient);
    }
  }
}
