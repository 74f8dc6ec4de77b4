package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// A mean in which older values count less. It starts as the plain mean, so it has no bias to 0.
public final class FadingMean {
  private double sum;
  private double weight;

  /// The factor that halves a value's weight in that many steps.
  public static double keepFor(double halfLife) {
    return StrictMath.pow(0.5, 1 / halfLife);
  }

  public void add(double value, double keep) {
    sum = keep * sum + value;
    weight = keep * weight + 1;
    // Subnormal numbers are many times slower.
    sum = Math.abs(sum) < Double.MIN_NORMAL ? 0 : sum;
  }

  /// 0 before the first value.
  public double mean() {
    return weight == 0 ? 0 : sum / weight;
  }

  public void clear() {
    sum = 0;
    weight = 0;
  }

  public void write(StateWriter out) {
    out.writeDouble(sum);
    out.writeDouble(weight);
  }

  public void read(StateReader in) {
    sum = in.readDouble();
    weight = in.readDouble();
  }
}
