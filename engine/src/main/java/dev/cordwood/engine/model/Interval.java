package dev.cordwood.engine.model;

import java.util.Optional;

/// A prediction interval from split conformal calibration, which holds for the forest's best
/// rounds.
///
/// @param coverage the share of new rows whose target is expected inside it
/// @param halfWidth a reach on each side of the prediction that gives this coverage when all rows
///   have it
/// @param spread gives each row a reach of its own, in place of that
public record Interval(double coverage, double halfWidth, Optional<Spread> spread) {
  public Interval {
    if (!(coverage > 0 && coverage < 1 && halfWidth >= 0)) {
      throw Refusal.damaged("its interval has coverage " + coverage + " and reach " + halfWidth);
    }
  }

  public Interval(double coverage, double halfWidth) {
    this(coverage, halfWidth, Optional.empty());
  }

  /// It goes no further than the link's range.
  public static double lowerEnd(double prediction, double reach, Link link) {
    return Math.max(prediction - reach, neverNegative(link) ? 0 : Double.NEGATIVE_INFINITY);
  }

  public static double upperEnd(double prediction, double reach, Link link) {
    return Math.min(prediction + reach, neverAboveOne(link) ? 1 : Double.POSITIVE_INFINITY);
  }

  private static boolean neverNegative(Link link) {
    return link == Link.EXP || link == Link.SOFTPLUS || neverAboveOne(link);
  }

  private static boolean neverAboveOne(Link link) {
    return link == Link.SIGMOID || link == Link.STEP;
  }
}
