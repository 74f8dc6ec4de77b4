package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// A mean in which older values count less. It starts as the plain mean, so it has no bias to 0.
final class Fading {
  private double sum;
  private double weight;

  /// The factor that halves a value's weight in that many steps.
  static double keepFor(double halfLife) {
    return StrictMath.pow(0.5, 1 / halfLife);
  }

  void add(double value, double keep) {
    sum = keep * sum + value;
    weight = keep * weight + 1;
    // Subnormal numbers are many times slower.
    sum = Math.abs(sum) < Double.MIN_NORMAL ? 0 : sum;
  }

  /// 0 before the first value.
  double mean() {
    return weight == 0 ? 0 : sum / weight;
  }

  void clear() {
    sum = 0;
    weight = 0;
  }

  void write(StateWriter out) {
    out.writeDouble(sum);
    out.writeDouble(weight);
  }

  void read(StateReader in) {
    sum = in.readDouble();
    weight = in.readDouble();
  }
}
