package dev.cordwood.trainer.drift;

import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;

/// The Page-Hinkley test, both ways. It adds up how far values stray from their running mean, less
/// a tolerance, and starts anew when that sum passes a threshold. It takes constant time and
/// memory, but both settings are in the units of the values.
public final class PageHinkley implements DriftDetector {
  static final StateFormat FORMAT = new StateFormat("page-hinkley", 1);

  /// Before this many values the mean is too rough to measure against.
  private static final int MIN_VALUES = 30;

  private final double tolerance;
  private final double threshold;

  private long count;
  private double mean;

  // Each is a cumulative sum less its extreme so far.
  private double rise;
  private double fall;

  /// With a tolerance of 0.05 and a threshold of 50, which suit errors from 0 to 1.
  public PageHinkley() {
    this(0.05, 50);
  }

  /// A shift of up to `tolerance` is no change. A larger one is found after about `threshold /
  /// (shift - tolerance)` values.
  public PageHinkley(double tolerance, double threshold) {
    this.tolerance = Checks.notNegative("the tolerance", tolerance);
    this.threshold = Checks.positive("the threshold", threshold);
  }

  @Override
  public Change add(double value) {
    mean += (RowChecks.number("the value", value) - mean) / (double) ++count;
    rise = Math.max(0, rise + (value - mean) - tolerance);
    fall = Math.max(0, fall - (value - mean) - tolerance);
    if (count < MIN_VALUES || Math.max(rise, fall) <= threshold) {
      return Change.NONE;
    }
    Change change = rise > fall ? Change.RISE : Change.FALL;
    count = 0;
    mean = 0;
    rise = 0;
    fall = 0;
    return change;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public double mean() {
    return count == 0 ? Double.NaN : mean;
  }

  @Override
  public PageHinkley fresh() {
    return new PageHinkley(tolerance, threshold);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeDouble(tolerance);
          out.writeDouble(threshold);
          out.writeLong(count);
          out.writeDouble(mean);
          out.writeDouble(rise);
          out.writeDouble(fall);
        });
  }

  @Override
  public String toString() {
    return "Page-Hinkley(tolerance " + tolerance + ", threshold " + threshold + ")";
  }

  static PageHinkley read(StateReader in) {
    PageHinkley test = new PageHinkley(in.readDouble(), in.readDouble());
    test.count = in.readLong();
    test.mean = in.readDouble();
    test.rise = in.readDouble();
    test.fall = in.readDouble();
    return test;
  }
}
