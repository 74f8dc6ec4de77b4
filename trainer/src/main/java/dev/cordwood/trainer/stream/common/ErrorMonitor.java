package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// Follows a learner's errors on rows that it has not learned yet: whether they are rising, how
/// large they are, and whether they come in runs.
public final class ErrorMonitor {
  private static final double KEEP = FadingMean.keepFor(500);
  private static final double SLOW_KEEP = FadingMean.keepFor(20_000);

  private final FadingMean squares = new FadingMean();
  private final FadingMean products = new FadingMean();
  private final FadingMean usualSize = new FadingMean();
  private DriftDetector detector;
  private double[] previous = {};
  private long driftCount;

  public ErrorMonitor(DriftDetector pattern) {
    this.detector = pattern.fresh();
  }

  /// Returns the squared length of the gradient.
  public double addGradients(double[] gradients) {
    double square = 0;
    double product = 0;
    previous = previous.length == gradients.length ? previous : new double[gradients.length];
    for (int output = 0; output < gradients.length; output++) {
      square += gradients[output] * gradients[output];
      product += gradients[output] * previous[output];
      previous[output] = gradients[output];
    }
    squares.add(square, KEEP);
    products.add(product, KEEP);
    return square;
  }

  /// Takes a predicted class or value, and returns whether its error reveals a drift. The detector
  /// is given a number from 0 to 1, whatever the units.
  public boolean addPrediction(double prediction, double target, boolean isClass) {
    double size = Math.min(Math.abs(target - prediction), Float.MAX_VALUE);
    if (isClass) {
      // The target may be the probability of class 1.
      return add(size > 0.5 ? 1 : 0);
    }
    usualSize.add(size, SLOW_KEEP);
    return add(size == 0 ? 0 : size / (size + usualSize.mean()));
  }

  public long driftCount() {
    return driftCount;
  }

  public double alignment() {
    return squares.mean() == 0 ? 0 : Math.clamp(products.mean() / squares.mean(), -1, 1);
  }

  public double rootMeanSquare() {
    return Math.sqrt(squares.mean());
  }

  public void write(StateWriter out) {
    squares.write(out);
    products.write(out);
    usualSize.write(out);
    out.writeBytes(detector.toBytes());
    out.writeDoubles(previous);
    out.writeLong(driftCount);
  }

  public void read(StateReader in) {
    squares.read(in);
    products.read(in);
    usualSize.read(in);
    detector = DriftDetector.fromBytes(in.readBytes());
    previous = in.readDoubles();
    driftCount = in.readLong();
  }

  private boolean add(double error) {
    if (detector.add(error) != DriftDetector.Change.RISE) {
      return false;
    }
    // What is left of the old errors would report the same drift again.
    detector = detector.fresh();
    driftCount++;
    return true;
  }
}
