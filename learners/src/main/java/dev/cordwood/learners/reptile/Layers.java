package dev.cordwood.learners.reptile;

import dev.cordwood.kernels.dense.Dense;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/// The passes of a fully connected network with `tanh` between its layers, for one thread.
///
/// One output is a value, with half its squared error as the loss. Several are a softmax over
/// classes, with the cross-entropy. The parameters lie unit by unit: each unit's weights, and then
/// its bias.
final class Layers {
  private final int[] sizes;

  /// Each layer's outputs, the inputs first. Each ends in a 1, which the next layer's biases weigh.
  private final double[][] outputs;

  /// The loss's derivative by each layer's sums.
  private final double[][] errors;

  /// `sizes` has the number of inputs, and then that of each layer's units.
  Layers(int[] sizes) {
    this.sizes = sizes;
    this.outputs = new double[sizes.length][];
    this.errors = new double[sizes.length][];
    for (int layer = 0; layer < sizes.length; layer++) {
      outputs[layer] = new double[sizes[layer] + 1];
      outputs[layer][sizes[layer]] = 1;
      errors[layer] = new double[sizes[layer]];
    }
  }

  static long parameterCount(int[] sizes) {
    long count = 0;
    for (int layer = 1; layer < sizes.length; layer++) {
      count += sizes[layer] * (sizes[layer - 1] + 1L);
    }
    return count;
  }

  /// Parameters that keep a signal's size about the same from layer to layer.
  static double[] draw(int[] sizes, RandomGenerator random) {
    double[] parameters = new double[Math.toIntExact(parameterCount(sizes))];
    for (int layer = 1, at = 0; layer < sizes.length; layer++) {
      int inputs = sizes[layer - 1] + 1;
      for (int end = at + sizes[layer] * inputs; at < end; at++) {
        parameters[at] = random.nextGaussian() / Math.sqrt(inputs);
      }
    }
    return parameters;
  }

  /// The value or the probabilities for one of some row-major rows, in an array of their own.
  double[] predict(double[] parameters, double[] rows, int row) {
    return Arrays.copyOf(forward(parameters, rows, row), sizes[sizes.length - 1]);
  }

  double loss(double[] parameters, double[] rows, int row, double target) {
    double[] predicted = forward(parameters, rows, row);
    return sizes[sizes.length - 1] == 1
        ? (predicted[0] - target) * (predicted[0] - target) / 2
        : -Math.log(predicted[(int) target]);
  }

  /// Adds `share` of the gradient of one row's loss.
  void addGradient(
      double[] parameters, double[] rows, int row, double target, double share, double[] gradient) {
    int last = sizes.length - 1;
    double[] predicted = forward(parameters, rows, row);
    for (int unit = 0; unit < sizes[last]; unit++) {
      double wanted = sizes[last] == 1 ? target : unit == target ? 1 : 0;
      errors[last][unit] = share * (predicted[unit] - wanted);
    }
    for (int layer = last, start = parameters.length; layer > 0; layer--) {
      double[] inputs = outputs[layer - 1];
      start -= sizes[layer] * inputs.length;
      for (int unit = 0; unit < sizes[layer]; unit++) {
        addScaled(
            errors[layer][unit], inputs, 0, gradient, start + unit * inputs.length, inputs.length);
      }
      if (layer > 1) {
        passErrorsBack(parameters, start, layer);
      }
    }
  }

  private double[] forward(double[] parameters, double[] rows, int row) {
    int last = sizes.length - 1;
    System.arraycopy(rows, row * sizes[0], outputs[0], 0, sizes[0]);
    for (int layer = 1, at = 0; layer <= last; layer++) {
      double[] inputs = outputs[layer - 1];
      for (int unit = 0; unit < sizes[layer]; unit++, at += inputs.length) {
        double sum = Dense.dot(parameters, at, inputs, 0, inputs.length);
        outputs[layer][unit] = layer < last ? StrictMath.tanh(sum) : sum;
      }
    }
    if (sizes[last] > 1) {
      softmax(outputs[last], sizes[last]);
    }
    return outputs[last];
  }

  private void passErrorsBack(double[] parameters, int start, int layer) {
    double[] inputs = outputs[layer - 1];
    double[] below = errors[layer - 1];
    Arrays.fill(below, 0);
    for (int unit = 0; unit < sizes[layer]; unit++) {
      addScaled(
          errors[layer][unit], parameters, start + unit * inputs.length, below, 0, below.length);
    }
    for (int i = 0; i < below.length; i++) {
      below[i] *= 1 - inputs[i] * inputs[i];
    }
  }

  private static void addScaled(
      double factor, double[] from, int fromAt, double[] to, int toAt, int length) {
    for (int i = 0; i < length; i++) {
      to[toAt + i] += factor * from[fromAt + i];
    }
  }

  private static void softmax(double[] values, int count) {
    double highest = values[0];
    for (int i = 1; i < count; i++) {
      highest = Math.max(highest, values[i]);
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      values[i] = Math.exp(values[i] - highest);
      sum += values[i];
    }
    for (int i = 0; i < count; i++) {
      values[i] /= sum;
    }
  }
}
