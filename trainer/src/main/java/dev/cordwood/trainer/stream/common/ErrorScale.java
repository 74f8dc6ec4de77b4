package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// Turns a regression's errors, whatever their units, into the numbers from 0 to 1 that a drift
/// detector expects. An error of the usual size is a half.
public final class ErrorScale {
  private static final double KEEP = FadingMean.keepFor(20_000);

  private final FadingMean usualSize = new FadingMean();

  /// Counts an error, and returns it on the scale.
  public double add(double error) {
    double size = Math.min(Math.abs(error), Float.MAX_VALUE);
    usualSize.add(size, KEEP);
    return size == 0 ? 0 : size / (size + usualSize.mean());
  }

  public void write(StateWriter out) {
    usualSize.write(out);
  }

  public void read(StateReader in) {
    usualSize.read(in);
  }
}
