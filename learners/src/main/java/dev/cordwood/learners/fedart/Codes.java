package dev.cordwood.learners.fedart;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// A growing list of codes. Each is a box in feature space, as complement-coded weights, and a
/// class. A class must match in full for a code to learn, so its one-hot channel never changes, and
/// its number stands for it.
final class Codes {
  final int width;

  private double[] weights;
  private int[] classes;
  private double[] norms;
  private int count;

  Codes(int width) {
    this(width, new double[0], new int[0]);
  }

  /// It keeps the arrays.
  Codes(int width, double[] weights, int[] classes) {
    this.width = width;
    this.weights = weights;
    this.classes = classes;
    this.count = classes.length;
    this.norms = new double[count];
    Arrays.setAll(norms, this::measure);
  }

  static Codes read(StateReader in, int width, int classCount) {
    int[] classes = in.readInts();
    double[] weights = in.readDoubles();
    in.require(weights.length == (long) classes.length * width, "a code is incomplete");
    in.require(
        Arrays.stream(classes).allMatch(label -> label >= 0 && label < classCount),
        "a code has an unknown class");
    in.require(
        Arrays.stream(weights).allMatch(weight -> weight >= 0 && weight <= 1),
        "a weight is not from 0 to 1");
    return new Codes(width, weights, classes);
  }

  void write(StateWriter out) {
    out.writeInts(Arrays.copyOf(classes, count));
    out.writeDoubles(Arrays.copyOf(weights, count * width));
  }

  Codes copy() {
    return new Codes(width, Arrays.copyOf(weights, count * width), Arrays.copyOf(classes, count));
  }

  int count() {
    return count;
  }

  int classOf(int code) {
    return classes[code];
  }

  double weight(int code, int index) {
    return weights[code * width + index];
  }

  /// `|w|`.
  double norm(int code) {
    return norms[code];
  }

  double largestNorm() {
    return Arrays.stream(norms, 0, count).max().orElse(0);
  }

  /// `|x ∧ w|`, where `x` is one of `inputs`.
  double overlap(int code, Codes inputs, int input) {
    return Dense.minimumNorm(inputs.weights, input * width, weights, code * width, width);
  }

  /// Appends a copy of one of `inputs`.
  void add(Codes inputs, int input) {
    if (count == classes.length) {
      int capacity = Math.max(16, 2 * count);
      weights = Arrays.copyOf(weights, Math.multiplyExact(capacity, width));
      classes = Arrays.copyOf(classes, capacity);
      norms = Arrays.copyOf(norms, capacity);
    }
    System.arraycopy(inputs.weights, input * width, weights, count * width, width);
    classes[count] = inputs.classes[input];
    norms[count++] = inputs.norms[input];
  }

  /// Stretches a box towards one of `inputs`, and returns the largest change of a weight.
  double stretch(int code, Codes inputs, int input, double rate) {
    double largest = 0;
    for (int i = 0; i < width; i++) {
      double old = weight(code, i);
      double wanted = inputs.weight(input, i);
      if (wanted < old) {
        weights[code * width + i] = Math.min(old, rate * wanted + (1 - rate) * old);
        largest = Math.max(largest, old - weight(code, i));
      }
    }
    if (largest > 0) {
      norms[code] = measure(code);
    }
    return largest;
  }

  /// Summed as an overlap is, so that a full overlap equals it exactly.
  private double measure(int code) {
    return overlap(code, this, code);
  }
}
