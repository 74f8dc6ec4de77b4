package dev.cordwood.trainer.stream.linear;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// The weights behind one margin of a `LinearLearner`, over the terms of a [Standardizer].
final class LinearOutput {
  /// By feature, and then by slot.
  private final double[][] weights;

  private double bias;

  LinearOutput(int featureCount) {
    weights = new double[featureCount][1];
  }

  static LinearOutput read(StateReader in, int featureCount) {
    LinearOutput output = new LinearOutput(featureCount);
    output.bias = in.readDouble();
    Arrays.setAll(output.weights, i -> in.readDoubles());
    return output;
  }

  void write(StateWriter out) {
    out.writeDouble(bias);
    Arrays.stream(weights).forEach(out::writeDoubles);
  }

  double weight(int feature, int slot) {
    return slot < weights[feature].length ? weights[feature][slot] : 0;
  }

  double bias() {
    return bias;
  }

  void setBias(double bias) {
    this.bias = bias;
  }

  int slotCount(int feature) {
    return weights[feature].length;
  }

  void setWeights(int feature, double[] bySlot) {
    weights[feature] = Arrays.copyOf(bySlot, Math.max(1, bySlot.length));
  }

  double margin(Standardizer scales, double[] row, double[] terms) {
    double margin = bias;
    for (int feature = 0; feature < terms.length; feature++) {
      margin += terms[feature] * weight(feature, scales.slot(row, feature));
    }
    return margin;
  }

  /// Moves the weights that the row meets by `step` times their terms, and then shrinks them.
  void move(Standardizer scales, double[] row, double[] terms, double step, double keep) {
    bias += step;
    for (int feature = 0; feature < terms.length; feature++) {
      if (terms[feature] != 0) {
        int slot = scales.slot(row, feature);
        if (slot >= weights[feature].length) {
          weights[feature] = Arrays.copyOf(weights[feature], slot + 1);
        }
        weights[feature][slot] = keep * (weights[feature][slot] + step * terms[feature]);
      }
    }
  }
}
