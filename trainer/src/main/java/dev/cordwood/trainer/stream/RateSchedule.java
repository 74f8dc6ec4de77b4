package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.stream.common.RateCurve;
import dev.cordwood.trainer.stream.common.RateCurve.Kind;

/// How a learning rate changes as rows pass. Immutable. Rates are above 0 and at most 1.
public final class RateSchedule {
  /// A schedule of your own.
  @FunctionalInterface
  public interface Rule {
    /// The rate for the next row. A rate out of range is an [IllegalStateException] from `learn`,
    /// which has then learned its row and kept its rate.
    ///
    /// @param rows the rows that have been learned, from 1
    /// @param loss the last row's, as [StreamingBooster#lastLoss] defines it
    /// @param rate what this rule returned last, or the first rate
    double next(long rows, double loss, double rate);
  }

  final RateCurve curve;

  private RateSchedule(Kind kind, double first, double last, long rows) {
    this(new RateCurve(kind, first, last, rows, null));
  }

  private RateSchedule(RateCurve curve) {
    this.curve = curve;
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

  /// Starts at `first`, and asks `rule` after each row.
  ///
  /// A saved learner holds the name, the rows and the rate, but not the rule, which is code. So it
  /// cannot be loaded: build one with the same schedule, and restore it. It goes on exactly if the
  /// rule depends on its arguments alone; any state of the rule's own is yours to save and reset.
  public static RateSchedule custom(String name, double first, Rule rule) {
    RateCurve.Custom own = new RateCurve.Custom(requireNonNull(name), requireNonNull(rule));
    return new RateSchedule(new RateCurve(Kind.CUSTOM, first, first, 1, own));
  }

  @Override
  public String toString() {
    return curve.toString();
  }
}
