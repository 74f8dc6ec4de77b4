package dev.cordwood.learners.art;

import dev.cordwood.kernels.dense.Dense;
import java.util.Arrays;

/// Boxes in the unit cube, side by side in one array. A box is its low corner and then 1 minus its
/// high corner, so a row's complement code is a box too, and growing is taking minima.
final class Boxes {
  final int featureCount;

  private final int width;
  private double[] weights = new double[0];
  private double[] norms = new double[0];
  private int count;

  Boxes(int featureCount) {
    this.featureCount = featureCount;
    this.width = 2 * featureCount;
  }

  int count() {
    return count;
  }

  /// `|w|`: the number of features, less the sum of the box's sides.
  double norm(int box) {
    return norms[box];
  }

  /// `|x ∧ w|`: the norm that the box would have if it held the row.
  double overlap(double[] code, int box) {
    return Dense.minimumNorm(code, 0, weights, box * width, width);
  }

  double[] weights(int box) {
    return Arrays.copyOfRange(weights, box * width, (box + 1) * width);
  }

  /// Adds a box that has gone `step` of the way from all ones to `code`, and returns its number.
  int add(double[] code, double step) {
    if (count == norms.length) {
      int capacity = count + count / 2 + 4;
      weights = Arrays.copyOf(weights, Math.multiplyExact(capacity, width));
      norms = Arrays.copyOf(norms, capacity);
    }
    Arrays.fill(weights, count * width, (count + 1) * width, 1);
    grow(count, code, 0, step);
    return count++;
  }

  /// Moves a box `step` of the way to holding a row.
  void grow(int box, double[] code, double step) {
    grow(box, code, 0, step);
  }

  /// Grows a box to hold one of another set.
  void enclose(int box, Boxes others, int other) {
    grow(box, others.weights, other * width, 1);
  }

  /// Keeps each box in its place in the features' own units while the ranges widen.
  void rescale(FeatureRanges old, FeatureRanges wider) {
    double[] low = old.low();
    double[] high = old.high();
    for (int feature = 0; feature < featureCount; feature++) {
      if (!wider.isWiderThan(old, feature)) {
        continue;
      }
      double below = wider.scale(feature, low[feature]);
      double top = wider.scale(feature, high[feature]);
      double factor = top - below;
      for (int at = feature; at < count * width; at += width) {
        weights[at] = Math.min(1, below + factor * weights[at]);
        weights[at + featureCount] = Math.min(1, (1 - top) + factor * weights[at + featureCount]);
      }
    }
    for (int box = 0; box < count; box++) {
      measure(box);
    }
  }

  private void grow(int box, double[] code, int codeAt, double step) {
    int at = box * width;
    for (int i = 0; i < width; i++) {
      double weight = weights[at + i];
      // Rounding must never shrink a box.
      weights[at + i] = Math.min(weight, step * code[codeAt + i] + (1 - step) * weight);
    }
    measure(box);
  }

  /// Summed as an overlap is, so that the two are equal for a row inside the box.
  private void measure(int box) {
    norms[box] = Dense.minimumNorm(weights, box * width, weights, box * width, width);
  }
}
