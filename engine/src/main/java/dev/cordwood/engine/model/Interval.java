package dev.cordwood.engine.model;

/// A prediction interval from split conformal calibration, which holds for the forest's best
/// rounds.
///
/// @param coverage the share of new rows whose target is expected inside it
/// @param halfWidth its reach on each side of the prediction, as far as the link's range allows
public record Interval(double coverage, double halfWidth) {
  public Interval {
    if (!(coverage > 0 && coverage < 1 && halfWidth >= 0)) {
      throw Refusal.damaged("its interval has coverage " + coverage + " and reach " + halfWidth);
    }
  }

  public double lowerEnd(double prediction, Link link) {
    return Math.max(prediction - halfWidth, neverNegative(link) ? 0 : Double.NEGATIVE_INFINITY);
  }

  public double upperEnd(double prediction, Link link) {
    return Math.min(prediction + halfWidth, neverAboveOne(link) ? 1 : Double.POSITIVE_INFINITY);
  }

  private static boolean neverNegative(Link link) {
    return link == Link.EXP || link == Link.SOFTPLUS || neverAboveOne(link);
  }

  private static boolean neverAboveOne(Link link) {
    return link == Link.SIGMOID || link == Link.STEP;
  }
}
