package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.stream.common.RateCurve;
import dev.cordwood.trainer.stream.common.RateCurve.Kind;

/// How a learning rate changes as rows pass. Immutable. Rates are above 0 and at most 1.
public final class RateSchedule {
  final RateCurve curve;

  private RateSchedule(Kind kind, double first, double last, long rows) {
    this.curve = new RateCurve(kind, first, last, rows);
  }

  /// Always this rate.
  public static RateSchedule constant(double rate) {
    return new RateSchedule(Kind.CONSTANT, rate, rate, 1);
  }

  /// A straight line from `first` to `last` over that many rows, and then `last`.
  public static RateSchedule linear(double first, double last, long rows) {
    return new RateSchedule(Kind.LINEAR, first, last, rows);
  }

  /// Halves smoothly every `halfLife` rows, down to `last`.
  public static RateSchedule exponential(double first, double last, long halfLife) {
    return new RateSchedule(Kind.EXPONENTIAL, first, last, halfLife);
  }

  /// Half a cosine wave from `first` to `last` over `period` rows, and then the same again.
  public static RateSchedule cosine(double first, double last, long period) {
    return new RateSchedule(Kind.COSINE, first, last, period);
  }

  /// Halves, down to `last`, after each stretch of `patience` rows whose mean squared gradient is
  /// no lower than the best stretch's. A drift starts it over.
  public static RateSchedule plateau(double first, double last, long patience) {
    return new RateSchedule(Kind.PLATEAU, first, last, patience);
  }

  @Override
  public String toString() {
    return curve.toString();
  }
}
