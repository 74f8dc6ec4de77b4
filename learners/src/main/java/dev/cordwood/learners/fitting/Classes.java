package dev.cordwood.learners.fitting;

/// Chooses among classes.
public final class Classes {
  private Classes() {}

  /// The first class with the highest score.
  public static int highest(double[] scores) {
    int best = 0;
    for (int other = 1; other < scores.length; other++) {
      best = scores[other] > scores[best] ? other : best;
    }
    return best;
  }
}
