package dev.cordwood.learners.fedart;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// A growing list of codes. Each is a box in feature space, as complement-coded weights, and a
/// class. A class must match in full for a code to learn, so its one-hot channel never changes, and
/// its number stands for it. A code's support is the number of rows that it took in the last round.
final class Codes {
  final int width;

  private double[] weights;
  private int[] classes;
  private double[] norms;
  private long[] supports;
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
    this.supports = new long[count];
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

  void readSupports(StateReader in) {
    for (int code = 0; code < count; code++) {
      supports[code] = in.readLong();
      in.require(supports[code] >= 0, "a code's support is negative");
    }
  }

  void writeSupports(StateWriter out) {
    Arrays.stream(supports, 0, count).forEach(out::writeLong);
  }

  /// Copies of some of the codes.
  Codes select(int[] members) {
    Codes selected = new Codes(width);
    selected.resize(members.length);
    Arrays.stream(members).forEach(code -> selected.add(this, code));
    return selected;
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

  double centre(int code, int feature) {
    return (weight(code, feature) + 1 - weight(code, width / 2 + feature)) / 2;
  }

  long support(int code) {
    return supports[code];
  }

  void addSupport(int code, long rowCount) {
    supports[code] += rowCount;
  }

  void clearSupports() {
    Arrays.fill(supports, 0);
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
      resize(Math.max(16, 2 * count));
    }
    System.arraycopy(inputs.weights, input * width, weights, count * width, width);
    classes[count] = inputs.classes[input];
    supports[count] = inputs.supports[input];
    norms[count++] = inputs.norms[input];
  }

  void addAll(Codes others) {
    for (int code = 0; code < others.count; code++) {
      add(others, code);
    }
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

  private void resize(int capacity) {
    weights = Arrays.copyOf(weights, Math.multiplyExact(capacity, width));
    classes = Arrays.copyOf(classes, capacity);
    norms = Arrays.copyOf(norms, capacity);
    supports = Arrays.copyOf(supports, capacity);
  }

  /// Summed as an overlap is, so that a full overlap equals it exactly.
  private double measure(int code) {
    return overlap(code, this, code);
  }
}
