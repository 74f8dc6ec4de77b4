package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// Follows a learner's errors on rows that it has not learned yet: whether they are rising, how
/// large they are, and whether they come in runs.
public final class ErrorMonitor {
  private static final double KEEP = FadingMean.keepFor(500);

  private final FadingMean squares = new FadingMean();
  private final FadingMean products = new FadingMean();
  private final ErrorScale scale = new ErrorScale();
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
    double error = target - prediction;
    // A class's target may be the probability of class 1.
    return add(isClass ? (Math.abs(error) > 0.5 ? 1 : 0) : scale.add(error));
  }

  /// What [#addGradients] last returned; NaN before that.
  public double lastSquare() {
    double square = previous.length == 0 ? Double.NaN : 0;
    for (double gradient : previous) {
      square += gradient * gradient;
    }
    return square;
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
    scale.write(out);
    out.writeBytes(detector.toBytes());
    out.writeDoubles(previous);
    out.writeLong(driftCount);
  }

  public void read(StateReader in) {
    squares.read(in);
    products.read(in);
    scale.read(in);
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
