package dev.cordwood.learners.reptile;

import dev.cordwood.learners.fitting.ColumnScales;
import dev.cordwood.trainer.support.GivenWeights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/// A network's parameters by name. The first layer takes the features in their own units, and the
/// last gives a value in the target's, so that they mean the same under another frame's scales.
record NetworkWeights(NetworkFrame frame) {
  Map<String, double[]> of(double[] parameters) {
    int[] sizes = frame.sizes;
    Map<String, double[]> named = new LinkedHashMap<>();
    for (int layer = 1, at = 0; layer < sizes.length; layer++) {
      int inputs = sizes[layer - 1];
      double[] weights = new double[sizes[layer] * inputs];
      double[] biases = new double[sizes[layer]];
      for (int unit = 0; unit < biases.length; unit++, at += inputs + 1) {
        double[] own = Arrays.copyOfRange(parameters, at, at + inputs + 1);
        toOwnUnits(layer, own);
        System.arraycopy(own, 0, weights, unit * inputs, inputs);
        biases[unit] = own[inputs];
      }
      named.put("weight:" + layer, weights);
      named.put("bias:" + layer, biases);
    }
    return named;
  }

  double[] parametersOf(Map<String, double[]> named) {
    int[] sizes = frame.sizes;
    GivenWeights given = new GivenWeights(named);
    double[] parameters = new double[Math.toIntExact(Layers.parameterCount(sizes))];
    for (int layer = 1, at = 0; layer < sizes.length; layer++) {
      int inputs = sizes[layer - 1];
      double[] weights = given.take("weight:" + layer, sizes[layer] * inputs);
      double[] biases = given.take("bias:" + layer, sizes[layer]);
      for (int unit = 0; unit < biases.length; unit++, at += inputs + 1) {
        double[] own = Arrays.copyOfRange(weights, unit * inputs, (unit + 1) * inputs + 1);
        own[inputs] = biases[unit];
        toScaledUnits(layer, own);
        System.arraycopy(own, 0, parameters, at, own.length);
      }
    }
    given.requireNoMore();
    return parameters;
  }

  /// `unit` has a unit's weights, and then its bias.
  private void toOwnUnits(int layer, double[] unit) {
    int bias = unit.length - 1;
    ColumnScales inputs = frame.inputScales;
    for (int i = 0; layer == 1 && i < bias; i++) {
      unit[i] /= inputs.spread(i);
      unit[bias] -= unit[i] * inputs.center(i);
    }
    if (givesValue(layer)) {
      Arrays.setAll(unit, i -> unit[i] * frame.targetScale.spread(0));
      unit[bias] += frame.targetScale.center(0);
    }
  }

  private void toScaledUnits(int layer, double[] unit) {
    int bias = unit.length - 1;
    if (givesValue(layer)) {
      unit[bias] -= frame.targetScale.center(0);
      Arrays.setAll(unit, i -> unit[i] / frame.targetScale.spread(0));
    }
    ColumnScales inputs = frame.inputScales;
    for (int i = 0; layer == 1 && i < bias; i++) {
      if (inputs.isConstant(i) && unit[i] != 0) {
        throw new IllegalArgumentException(
            "feature " + i + " was constant for this network, which can give it no weight");
      }
      unit[bias] += unit[i] * inputs.center(i);
      unit[i] *= inputs.isConstant(i) ? 0 : inputs.spread(i);
    }
  }

  private boolean givesValue(int layer) {
    return layer == frame.sizes.length - 1 && frame.classCount() == 0;
  }
}
